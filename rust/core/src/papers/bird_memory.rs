//! Which birds are known to be at a local optimum.
//!
//! A bird that takes only shorter tours spends most of a run failing. Once every pair that it could
//! draw has been tried, only the pairs that newly enter the matrix's top can help it.

use super::entropy::Entropy;
use crate::Control;

/// What one call of the operators leaves for the next.
#[derive(Default)]
pub struct Memory {
    /// m, whether the operators link, and whether birds may rest at all.
    setting: (usize, bool, bool),
    tops: Vec<u32>,
    news: Vec<(u32, u32)>,
    perches: Vec<Perch>,
}

/// What is known of one bird.
#[derive(Default)]
pub(super) struct Perch {
    tour: Vec<u32>,
    failed_rounds: usize,
    is_stuck: bool,
}

impl Memory {
    /// Returns the pairs that have entered the top since the last call, and each bird's perch.
    pub(super) fn update(
        &mut self,
        entropy: &Entropy,
        tours: &[u32],
        cities: usize,
        setting: (usize, bool, bool),
    ) -> (&[(u32, u32)], &mut [Perch]) {
        let (top, _, may_rest) = setting;
        if setting != self.setting || tours.len() != self.perches.len() * cities {
            *self = Self {
                setting,
                tops: vec![crate::NONE; top * cities],
                ..Self::default()
            };
            self.perches
                .resize_with(tours.len() / cities, Perch::default);
        }
        self.news.clear();
        if may_rest {
            for (known, city) in self.tops.chunks_exact_mut(top).zip(0..) {
                let now = &entropy.ranking(city)[..top];
                let new = now.iter().filter(|other| !known.contains(other));
                self.news.extend(new.map(|&other| (city, other)));
                known.copy_from_slice(now);
            }
            for (perch, tour) in self.perches.iter_mut().zip(tours.chunks_exact(cities)) {
                if perch.tour != tour {
                    tour.clone_into(&mut perch.tour);
                    (perch.failed_rounds, perch.is_stuck) = (0, false);
                }
            }
        }
        (&self.news, &mut self.perches)
    }
}

impl Perch {
    /// Whether no pair `gains`, so that the next `rounds` would all fail.
    pub fn rests(
        &mut self,
        rounds: usize,
        news: &[(u32, u32)],
        entropy: &Entropy,
        top: usize,
        gains: &mut impl FnMut(u32, u32) -> bool,
        control: &Control,
    ) -> bool {
        let cities = self.tour.len();
        if self.is_stuck {
            self.is_stuck = !news.iter().any(|&(city, other)| gains(city, other));
        } else if self.failed_rounds >= top * cities {
            // Trying every pair now takes no longer than the failures so far did.
            let mut is_hopeless = |city: u32| {
                !entropy.ranking(city)[..top]
                    .iter()
                    .any(|&other| gains(city, other))
            };
            self.is_stuck = (0..cities as u32)
                .all(|city| (city % 64 > 0 || !control.stopped()) && is_hopeless(city));
            self.failed_rounds = 0;
        }
        self.failed_rounds = self.failed_rounds.saturating_add(rounds);
        self.is_stuck
    }
}

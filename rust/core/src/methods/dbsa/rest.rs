//! Which birds are known to be at a local optimum.
//!
//! A bird that takes only shorter tours spends most of a run failing. Once every pair that it could
//! draw has been tried, only the pairs that newly enter the matrix's top can help it.

use super::entropy::Entropy;
use super::flock::Bird;

/// The top of the matrix as the last call of the operators saw it.
#[derive(Default)]
pub struct Tops {
    /// m, whether the operators link, and whether birds may rest at all.
    setting: (usize, bool, bool),
    cities: Vec<u32>,
    news: Vec<(u32, u32)>,
}

impl Tops {
    /// Returns the pairs that have entered the top since the last call.
    pub(super) fn update(
        &mut self,
        entropy: &Entropy,
        birds: &mut [Bird],
        cities: usize,
        setting: (usize, bool, bool),
    ) -> &[(u32, u32)] {
        let (top, _, may_rest) = setting;
        if setting != self.setting {
            (self.setting, self.cities) = (setting, vec![crate::NONE; top * cities]);
            birds.iter_mut().for_each(|bird| bird.is_stuck = false);
        }
        self.news.clear();
        if may_rest {
            for (known, city) in self.cities.chunks_exact_mut(top).zip(0..) {
                let now = &entropy.ranking(city)[..top];
                if known != now {
                    let new = now.iter().filter(|other| !known.contains(other));
                    self.news.extend(new.map(|&other| (city, other)));
                    known.copy_from_slice(now);
                }
            }
        }
        &self.news
    }
}

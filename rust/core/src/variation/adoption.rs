//! Acceptance part by part: a tour takes over only those changes that do it no harm.

use crate::support::links::{Link, holds, links_of, walk};
use crate::{Control, Costs};

/// Lets each tour adopt what is good in the same row of `offers`.
///
/// The edges that only one of the two has fall into connected parts. Best first, each part that
/// is no longer in the offer is adopted if a single tour remains. An offer that is shorter than
/// the outcome is adopted whole.
pub fn adopt_parts(costs: &Costs, tours: &mut [u32], offers: &[u32], control: &Control) {
    let cities = costs.len();
    let pairs = tours.chunks_mut(cities).zip(offers.chunks(cities));
    control.for_each(
        pairs,
        20 * cities,
        || (),
        |(), (tour, offer)| {
            let (own, offered) = (links_of(tour), links_of(offer));
            let mut parts = differing_parts(costs, &own, &offered);
            let mut left_in_offer: i64 = parts.iter().map(|part| part.change).sum();
            parts.retain(|part| part.change <= 0);
            parts.sort_by_key(|part| part.change);
            let mut links = own.clone();
            let mut walked = Vec::with_capacity(cities);
            for part in parts {
                if control.stopped() {
                    return;
                }
                part.copy(&offered, &mut links);
                walked.clear();
                walked.extend(walk(&links, part.cities[0], 1));
                if walked.len() == cities {
                    tour.copy_from_slice(&walked);
                    left_in_offer -= part.change;
                } else {
                    part.copy(&own, &mut links);
                }
            }
            if left_in_offer < 0 {
                tour.copy_from_slice(offer);
            }
        },
    );
}

/// Cities connected by edges that only one of two tours has.
struct Part {
    /// The lowest city comes first.
    cities: Vec<u32>,
    /// Twice the change in length if the offer's edges are taken.
    change: i64,
}

impl Part {
    fn copy(&self, from: &[Link], to: &mut [Link]) {
        for &city in &self.cities {
            to[city as usize] = from[city as usize];
        }
    }
}

fn differing_parts(costs: &Costs, own: &[Link], offered: &[Link]) -> Vec<Part> {
    let symmetric = costs.is_symmetric();
    let mut seen = vec![false; own.len()];
    let mut parts = Vec::new();
    for start in 0..own.len() {
        let shared = |side| holds(offered[start], side, own[start][side], symmetric);
        if seen[start] || (shared(0) && shared(1)) {
            continue;
        }
        seen[start] = true;
        let mut part = Part {
            cities: vec![start as u32],
            change: 0,
        };
        let mut done = 0;
        while let Some(&city) = part.cities.get(done) {
            done += 1;
            let (old, new) = (own[city as usize], offered[city as usize]);
            for (link, opposite, sign) in [(old, new, -1), (new, old, 1)] {
                part.change += sign * (costs.get(link[0], city) + costs.get(city, link[1]));
                for (side, &other) in link.iter().enumerate() {
                    if !holds(opposite, side, other, symmetric) && !seen[other as usize] {
                        seen[other as usize] = true;
                        part.cities.push(other);
                    }
                }
            }
        }
        parts.push(part);
    }
    parts
}

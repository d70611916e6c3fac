//! The particle move of Yousefikhoshbakht (2021).

use crate::support::links::{Link, holds, links_of};
use crate::{Control, Costs, Random};

/// A tour that many particles follow, prepared once.
pub struct Guide(Vec<Link>);

impl Guide {
    /// Notes the edges of `tour`.
    pub fn new(tour: &[u32]) -> Self {
        Self(links_of(tour))
    }
}

/// What a particle does besides following its two leaders.
#[derive(Clone, Copy)]
pub struct Turbulence {
    /// The chance that a common edge is passed over.
    pub forgetting: f64,
    /// Whether the runs come in random order instead of the particle's.
    pub shuffle: bool,
}

/// Inserts into each particle the runs of cities common to its personal best and its guide.
///
/// A run, in the personal best's direction, goes where the particle first meets one of its cities.
/// Row `r` of `particles` and `bests` follows `guides[r]`.
pub fn insert_common_runs(
    costs: &Costs,
    particles: &mut [u32],
    bests: &[u32],
    guides: &[&Guide],
    turbulence: Turbulence,
    seed: u64,
    control: &Control,
) {
    let (cities, symmetric) = (costs.len(), costs.is_symmetric());
    let rows = particles
        .chunks_mut(cities)
        .zip(bests.chunks(cities))
        .zip(guides)
        .enumerate();
    let scratch = || (vec![0; cities], Vec::new(), Vec::new());
    control.for_each(
        rows,
        8 * cities,
        scratch,
        |scratch, (row, ((particle, best), guide))| {
            let (run_of, starts, order) = scratch;
            let mut random = Random::stream(seed, row);
            starts.clear();
            let mut previous = best[cities - 1];
            for (index, &city) in best.iter().enumerate() {
                let forgotten =
                    turbulence.forgetting > 0.0 && random.unit() < turbulence.forgetting;
                if forgotten || !holds(guide.0[previous as usize], 1, city, symmetric) {
                    starts.push(index);
                }
                // Cities before the first start belong to the last run, which wraps around.
                run_of[city as usize] = starts.len();
                previous = city;
            }
            let runs = starts.len();
            if runs == 0 {
                return particle.copy_from_slice(best);
            }
            starts.push(starts[0] + cities);

            order.clear();
            let mut placed = vec![false; runs];
            for &city in particle.iter() {
                let run = run_of[city as usize].checked_sub(1).unwrap_or(runs - 1);
                if !std::mem::replace(&mut placed[run], true) {
                    order.push(run);
                }
            }
            if turbulence.shuffle {
                random.shuffle(order);
            }
            let indices = order.iter().flat_map(|&run| starts[run]..starts[run + 1]);
            for (slot, index) in particle.iter_mut().zip(indices) {
                *slot = best[if index < cities {
                    index
                } else {
                    index - cities
                }];
            }
        },
    );
}

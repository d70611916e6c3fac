//! Random tours.

use crate::Random;

/// Fills `tour` with a uniformly random permutation.
pub fn random_tour(random: &mut Random, tour: &mut [u32]) {
    tour.iter_mut()
        .zip(0..)
        .for_each(|(slot, city)| *slot = city);
    random.shuffle(tour);
}

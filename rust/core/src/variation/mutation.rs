//! Mutations of one tour.

use std::ops::RangeInclusive;

use crate::Random;

/// The positions from the lower of `ends` to the higher, both included.
pub(super) fn stretch(ends: (usize, usize)) -> RangeInclusive<usize> {
    ends.0.min(ends.1)..=ends.0.max(ends.1)
}

/// Exchanges the cities at the two positions.
pub fn exchange(tour: &mut [u32], positions: (usize, usize)) {
    tour.swap(positions.0, positions.1);
}

/// Takes the city at the first position out and puts it back so that it stands at the second.
pub fn insert(tour: &mut [u32], positions: (usize, usize)) {
    let part = &mut tour[stretch(positions)];
    if positions.0 < positions.1 {
        part.rotate_left(1);
    } else {
        part.rotate_right(1);
    }
}

/// Reverses the stretch between the two positions.
pub fn reverse(tour: &mut [u32], positions: (usize, usize)) {
    tour[stretch(positions)].reverse();
}

/// Cuts the tour at four random edges and joins the paths A B C D as A D C B, reversing none.
pub fn double_bridge(tour: &mut [u32], random: &mut Random) {
    if tour.len() < 4 {
        return;
    }
    let (mut cuts, mut count) = ([usize::MAX; 4], 0);
    while count < cuts.len() {
        let cut = random.below(tour.len());
        if !cuts.contains(&cut) {
            cuts[count] = cut;
            count += 1;
        }
    }
    cuts.sort_unstable();
    let [b, c, d, end] = cuts;
    for path in [b..c, c..d, d..end, b..end] {
        tour[path].reverse();
    }
}

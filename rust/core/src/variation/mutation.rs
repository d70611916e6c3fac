//! Mutations of one tour at two given positions.

use std::ops::RangeInclusive;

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

//! Nearest-neighbour tours.

use crate::spatial::cheapest::Remaining;
use crate::{Control, Costs, Neighbours};

const SEARCHES_PER_POLL: usize = 16;

/// Goes from `start` to the nearest unvisited city, the lowest on a tie, again and again.
///
/// If stopped, it leaves `tour` incomplete.
pub fn nearest_neighbour(
    costs: &Costs,
    neighbours: &Neighbours,
    start: u32,
    tour: &mut [u32],
    control: &Control,
) {
    let mut unvisited = Remaining::new(costs.len(), neighbours.index());
    let (mut city, mut searches) = (start, 0_usize);
    for slot in tour {
        *slot = city;
        unvisited.remove(city);
        let mut listed = neighbours.of(city).iter().copied();
        city = match listed.find(|&other| unvisited.contains(other)) {
            Some(other) => other,
            None if searches.is_multiple_of(SEARCHES_PER_POLL) && control.stopped() => return,
            None => {
                searches += 1;
                unvisited.nearest(costs, city)
            }
        };
    }
}

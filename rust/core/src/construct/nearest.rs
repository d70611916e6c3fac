//! Nearest-neighbour tours.

use crate::spatial::Unvisited;
use crate::{Control, Costs, NONE, Neighbours};

/// Goes from `start` to the nearest unvisited city, again and again.
pub fn nearest_neighbour(
    costs: &Costs,
    neighbours: &Neighbours,
    start: u32,
    control: &Control,
) -> Vec<u32> {
    let mut unvisited = Unvisited::new(costs, (0..costs.len() as u32).collect(), control);
    let mut tour = Vec::with_capacity(costs.len());
    let mut city = start;
    while city != NONE {
        tour.push(city);
        unvisited.remove(city);
        let listed = neighbours
            .of(city)
            .iter()
            .find(|&&other| unvisited.contains(other));
        city = listed
            .copied()
            .unwrap_or_else(|| unvisited.nearest(city, control));
    }
    tour
}

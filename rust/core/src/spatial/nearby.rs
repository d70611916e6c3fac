//! The costs of short edges, on a scale where ratios and logarithms mean something.

use crate::{Costs, Neighbours};

/// Turns costs into positive distances.
#[derive(Clone, Copy)]
pub struct Distances {
    zero: i64,
}

impl Distances {
    /// Finds the cost that counts as no distance: 0, unless ordinary edges are negative.
    ///
    /// A city's two cheapest edges are passed over: they may be required ones, whose bonus would
    /// make all other edges look alike.
    pub fn new(costs: &Costs, neighbours: &Neighbours) -> Self {
        let third_nearest = (0..costs.len() as u32).filter_map(|city| {
            neighbours
                .of(city)
                .get(2)
                .map(|&other| costs.get(city, other))
        });
        Self {
            zero: third_nearest.fold(0, i64::min),
        }
    }

    /// The distance from `tail` to `head`; half a unit between duplicate points.
    #[inline]
    pub fn get(self, costs: &Costs, tail: u32, head: u32) -> f64 {
        ((costs.get(tail, head) - self.zero) as f64).max(0.5)
    }
}

/// The distance from each city to each of its neighbours, row by row.
pub fn neighbour_distances(costs: &Costs, neighbours: &Neighbours) -> Vec<f64> {
    let distances = Distances::new(costs, neighbours);
    (0..costs.len() as u32)
        .flat_map(|city| {
            neighbours
                .of(city)
                .iter()
                .map(move |&other| distances.get(costs, city, other))
        })
        .collect()
}

/// The median positive extra cost of going to another neighbour than the nearest; at least 1.
///
/// Temperatures are multiples of it, so they suit costs of any scale and offset.
pub fn typical_detour(costs: &Costs, neighbours: &Neighbours) -> i64 {
    let mut detours = Vec::new();
    for city in 0..costs.len() as u32 {
        let row = neighbours.of(city);
        let extra = row
            .iter()
            .map(|&other| costs.get(city, other) - costs.get(city, row[0]));
        detours.extend(extra.filter(|&detour| detour > 0));
    }
    let middle = detours.len() / 2;
    if detours.is_empty() {
        1
    } else {
        *detours.select_nth_unstable(middle).1
    }
}

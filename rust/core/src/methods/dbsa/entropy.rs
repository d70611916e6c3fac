//! The bird swarm's information entropy matrix, kept sparse.

use std::mem::take;

use super::behaviour::Reinforcement;
use super::flock::Bird;
use crate::spatial::nearby::Distances;
use crate::support::vectors::widest;
use crate::{Control, Costs, Neighbours};

/// Rows that one thread reinforces at a time.
const ROWS_PER_TASK: usize = 64;

/// The highest entries of each row, highest first.
///
/// Eq. 9 is `log2(row sum / distance)`. Entries are only compared within a row, so the row sum,
/// which would take quadratic time, is left out.
pub struct Entropy {
    width: usize,
    cities: Vec<u32>,
    values: Vec<f64>,
    distances: Distances,
}

impl Entropy {
    /// Starts each row with the city's neighbours.
    pub fn new(costs: &Costs, neighbours: &Neighbours) -> Self {
        let width = neighbours.width();
        let distances = Distances::new(costs, neighbours);
        let cities = neighbours.as_slice().to_vec();
        let values = (cities.iter().enumerate())
            .map(|(entry, &head)| -distances.get(costs, (entry / width) as u32, head).log2())
            .collect();
        Self {
            width,
            cities,
            values,
            distances,
        }
    }

    /// The cities of one row, by falling entropy.
    #[inline]
    pub fn ranking(&self, city: u32) -> &[u32] {
        &self.cities[city as usize * self.width..][..self.width]
    }

    /// The values that go with [`Self::ranking`].
    pub fn values(&self, city: u32) -> &[f64] {
        &self.values[city as usize * self.width..][..self.width]
    }

    /// Sums the reinforcements of each edge, and then keeps the highest entries of each row.
    ///
    /// With symmetric costs an edge counts in both of its rows.
    pub fn reinforce(
        &mut self,
        costs: &Costs,
        birds: &[Bird],
        reinforcements: &[Reinforcement],
        control: &Control,
    ) {
        let (width, distances, symmetric) = (self.width, self.distances, costs.is_symmetric());
        let mut reinforcements = reinforcements.to_vec();
        reinforcements.sort_by_key(|&(guide, ..)| guide);
        let sources: Vec<(&[Reinforcement], usize)> = (reinforcements.chunk_by(|a, b| a.0 == b.0))
            .flat_map(|own| (usize::from(!symmetric)..2).map(move |side| (own, side)))
            .collect();
        let entries = ROWS_PER_TASK * width;
        let tasks = (self.cities.chunks_mut(entries)).zip(self.values.chunks_mut(entries));
        control.for_each(
            tasks.zip((0..).step_by(ROWS_PER_TASK)),
            ROWS_PER_TASK * (2 * reinforcements.len() + width),
            || (Vec::new(), vec![0.0; costs.len()]),
            |(offers, totals), ((cities, values), first)| {
                let tails = first..first + cities.len() / width;
                offers.clear();
                offers.extend(sources.iter().map(|&(own, side)| {
                    let heads = &birds[own[0].0].sides[side][tails.clone()];
                    (heads, rises(heads, first, own, birds, symmetric))
                }));
                let rows = cities.chunks_mut(width).zip(values.chunks_mut(width));
                for (row, (cities, values)) in rows.enumerate() {
                    for (heads, rises) in offers.iter() {
                        totals[heads[row] as usize] += rises[row];
                    }
                    for rank in 0..width {
                        values[rank] += take(&mut totals[cities[rank] as usize]);
                        lift(cities, values, rank);
                    }
                    // An entry that is not kept has its initial value.
                    for head in offers.iter().map(|(heads, _)| heads[row]) {
                        let total = take(&mut totals[head as usize]);
                        if total > 0.0 {
                            let distance = distances.get(costs, (first + row) as u32, head);
                            let value = total - distance.log2();
                            if value > values[width - 1] {
                                (cities[width - 1], values[width - 1]) = (head, value);
                                lift(cities, values, width - 1);
                            }
                        }
                    }
                }
            },
        );
    }
}

/// What one guide's reinforcements add to its edges from the cities `first..` to `heads`.
fn rises(
    heads: &[u32],
    first: usize,
    reinforcements: &[Reinforcement],
    birds: &[Bird],
    symmetric: bool,
) -> [f64; ROWS_PER_TASK] {
    let mut rises = [0.0; ROWS_PER_TASK];
    widest(
        #[inline(always)]
        || {
            for &(_, bird, amount) in reinforcements {
                let Some(bird) = bird else {
                    rises.iter_mut().for_each(|rise| *rise += amount);
                    continue;
                };
                let after = &birds[bird].sides[1][first..];
                let either = &birds[bird].sides[usize::from(!symmetric)][first..];
                let edges = heads.iter().zip(after).zip(either);
                for (rise, ((head, after), either)) in rises.iter_mut().zip(edges) {
                    let lacks = (head != after) & (head != either);
                    *rise += if lacks { amount } else { 0.0 };
                }
            }
        },
    );
    rises
}

/// Moves the entry at `rank` ahead of the lower ones before it.
#[inline(always)]
fn lift(cities: &mut [u32], values: &mut [f64], mut rank: usize) {
    while rank > 0 && values[rank - 1] < values[rank] {
        cities.swap(rank - 1, rank);
        values.swap(rank - 1, rank);
        rank -= 1;
    }
}

//! The bird swarm's information entropy matrix, kept sparse.

use super::bird_behaviour::Pull;
use crate::spatial::nearby::Distances;
use crate::support::links::{holds, links_of};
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

    /// Applies the pulls in order. With symmetric costs an edge counts in both of its rows.
    pub fn reinforce(&mut self, costs: &Costs, tours: &[u32], pulls: &[Pull], control: &Control) {
        let (width, distances, symmetric) = (self.width, self.distances, costs.is_symmetric());
        let mut links = vec![Vec::new(); tours.len() / costs.len()];
        let birds = links.iter_mut().zip(tours.chunks(costs.len()));
        control.for_each(
            birds,
            costs.len(),
            || (),
            |(), (links, tour)| *links = links_of(tour),
        );

        let entries = ROWS_PER_TASK * width;
        let tasks = self
            .cities
            .chunks_mut(entries)
            .zip(self.values.chunks_mut(entries));
        let work = 4 * ROWS_PER_TASK * pulls.len();
        control.for_each(
            tasks.enumerate(),
            work,
            || (),
            |(), (task, (cities, values))| {
                let rows = cities.chunks_mut(width).zip(values.chunks_mut(width));
                for (tail, (cities, values)) in (task * ROWS_PER_TASK..).zip(rows) {
                    for &(guide, bird, amount) in pulls {
                        if bird.is_some_and(|bird| links[bird][tail] == links[guide][tail]) {
                            continue;
                        }
                        for &head in &links[guide][tail][usize::from(!symmetric)..] {
                            if !bird
                                .is_some_and(|bird| holds(links[bird][tail], 1, head, symmetric))
                            {
                                let initial = || -distances.get(costs, tail as u32, head).log2();
                                raise(cities, values, head, amount, initial);
                            }
                        }
                    }
                }
            },
        );
    }
}

/// Adds `amount` to one entry of a row. An entry that is not kept has its initial value, and
/// replaces the lowest one if it now exceeds it.
#[inline]
fn raise(
    cities: &mut [u32],
    values: &mut [f64],
    head: u32,
    amount: f64,
    initial: impl Fn() -> f64,
) {
    let last = cities.len() - 1;
    let (mut rank, value) = match cities.iter().position(|&city| city == head) {
        Some(rank) => (rank, values[rank] + amount),
        None => match initial() + amount {
            value if value > values[last] => (last, value),
            _ => return,
        },
    };
    while rank > 0 && values[rank - 1] < value {
        (cities[rank], values[rank]) = (cities[rank - 1], values[rank - 1]);
        rank -= 1;
    }
    (cities[rank], values[rank]) = (head, value);
}

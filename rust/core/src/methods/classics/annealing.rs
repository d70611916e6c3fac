//! Simulated annealing at one temperature.

use crate::moves::metropolis::{MOVES_PER_POLL, accepts};
use crate::moves::priced_tour::{Move, PricedTour};
use crate::{Control, Costs, Neighbours, Random};

/// One step of the cooling schedule.
#[derive(Clone, Copy)]
pub struct Step {
    /// The number of moves tried.
    pub moves: usize,
    /// The longest path that is moved.
    pub segment: usize,
    /// The temperature, in units of cost.
    pub temperature: f64,
}

/// Tries random moves that each link a city to one of its neighbours.
///
/// Half are 2-opt moves and half move a path. With asymmetric costs all
/// move a path, since a reversal is rarely any good there.
pub fn anneal(
    costs: &Costs,
    neighbours: &Neighbours,
    tour: &mut [u32],
    step: Step,
    mut random: Random,
    control: &Control,
) {
    let cities = costs.len();
    let segment = step.segment.min(cities - 2);
    let kinds = if costs.is_symmetric() { 4 } else { 2 };
    let mut tour = PricedTour::new(costs, tour);
    for tried in 0..step.moves {
        if tried % MOVES_PER_POLL == 0 && control.stopped() {
            return;
        }
        let city = random.below(cities) as u32;
        let row = neighbours.of(city);
        // The smaller of two draws favours the nearer neighbours.
        let near = row[random.below(row.len()).min(random.below(row.len()))];
        let change = match random.below(kinds) {
            0 => {
                let last = tour.ahead(near, random.below(segment));
                Move::Insert {
                    first: near,
                    last,
                    behind: city,
                }
            }
            1 => {
                let first = tour.ahead(city, cities - random.below(segment));
                Move::Insert {
                    first,
                    last: city,
                    behind: tour.previous(near),
                }
            }
            2 => Move::Reverse(tour.next(city), near),
            _ => Move::Reverse(city, tour.previous(near)),
        };
        if tour
            .price(change)
            .is_some_and(|price| accepts(price, step.temperature, &mut random))
        {
            tour.make(change);
        }
    }
}

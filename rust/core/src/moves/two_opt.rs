//! 2-opt moves that join a city to one of its neighbours.

use super::local_search::Moves;
use crate::Costs;
use crate::moves::priced_tour::{Move, PricedTour};
use crate::support::queue::Queue;

/// Reversals of a path.
pub struct TwoOpt;

impl Moves for TwoOpt {
    /// Makes the first improving move that trades an edge at `city` for a cheaper one to a neighbour.
    fn improve_at(
        costs: &Costs,
        tour: &mut PricedTour,
        city: u32,
        neighbours: &[u32],
        queue: &mut Queue,
    ) -> Option<i64> {
        for forwards in [true, false] {
            let along = |a, b| {
                if forwards {
                    costs.get(a, b)
                } else {
                    costs.get(b, a)
                }
            };
            let beside = tour.step(city, forwards);
            let removed = along(city, beside);
            for &near in neighbours {
                let first_gain = removed - costs.get(city, near);
                if first_gain <= 0 {
                    break;
                }
                let beyond = tour.step(near, forwards);
                if near == beside || beyond == city {
                    continue;
                }
                let (from, to) = if forwards {
                    (beside, near)
                } else {
                    (city, beyond)
                };
                let gain = first_gain + along(near, beyond)
                    - costs.get(beside, beyond)
                    - tour.cost_of_turning(from, to);
                if gain > 0 {
                    tour.make(Move::Reverse(from, to));
                    [city, beside, near, beyond]
                        .into_iter()
                        .for_each(|end| queue.push(end));
                    return Some(gain);
                }
            }
        }
        None
    }
}

//! Or-opt moves: a path of up to three cities goes elsewhere in the tour.

use super::local_search::Moves;
use crate::Costs;
use crate::moves::priced_tour::{Move, PricedTour};
use crate::support::queue::Queue;

const LONGEST_PATH: usize = 3;

/// Moves of a path of up to three cities.
pub struct OrOpt;

impl Moves for OrOpt {
    /// Makes the first improving move that puts a path ending in `city` next to one of its neighbours.
    ///
    /// With asymmetric costs the path keeps its direction and leads into the neighbour.
    fn improve_at(
        costs: &Costs,
        tour: &mut PricedTour,
        city: u32,
        neighbours: &[u32],
        queue: &mut Queue,
    ) -> Option<i64> {
        let directions: &[bool] = if costs.is_symmetric() {
            &[true, false]
        } else {
            &[true]
        };
        for &forwards in directions {
            let after = tour.step(city, forwards);
            let mut path = [city; LONGEST_PATH];
            let mut far_end = city;
            for size in 0..LONGEST_PATH.min(tour.order().len().saturating_sub(2)) {
                path[size] = far_end;
                let before = tour.step(far_end, !forwards);
                let freed =
                    costs.get(before, far_end) + costs.get(city, after) - costs.get(before, after);
                for &near in neighbours.iter().filter(|near| !path.contains(near)) {
                    let joined = freed - costs.get(city, near);
                    for &into_near in directions {
                        let other = tour.step(near, !into_near);
                        let gain = joined + costs.get(other, near) - costs.get(other, far_end);
                        if gain > 0 && !path.contains(&other) {
                            let (from, to) = if forwards {
                                (far_end, city)
                            } else {
                                (city, far_end)
                            };
                            let behind = if into_near { other } else { near };
                            tour.make(Move::Insert {
                                first: from,
                                last: to,
                                behind,
                            });
                            if forwards != into_near {
                                tour.make(Move::Reverse(from, to));
                            }
                            [city, far_end, before, after, near, other]
                                .into_iter()
                                .for_each(|end| queue.push(end));
                            return Some(gain);
                        }
                    }
                }
                far_end = before;
            }
        }
        None
    }
}

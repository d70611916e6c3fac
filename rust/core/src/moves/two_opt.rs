//! 2-opt moves that join a city to one of its neighbours.

use super::descent::Improvement;
use crate::Costs;
use crate::moves::route::{Move, Route};

/// Makes the first improving move that trades an edge at `city` for a cheaper one to a neighbour.
pub(super) fn improve_at(
    costs: &Costs,
    route: &mut Route,
    city: u32,
    neighbours: &[u32],
) -> Option<Improvement> {
    for forwards in [true, false] {
        let along = |a, b| {
            if forwards {
                costs.get(a, b)
            } else {
                costs.get(b, a)
            }
        };
        let beside = route.step(city, forwards);
        let removed = along(city, beside);
        for &near in neighbours {
            let first_gain = removed - costs.get(city, near);
            if first_gain <= 0 {
                break;
            }
            let beyond = route.step(near, forwards);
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
                - route.cost_of_turning(from, to);
            if gain > 0 {
                route.make(Move::Reverse(from, to));
                return Some(Improvement {
                    gain,
                    touched: [city, beside, near, beyond, city, city],
                });
            }
        }
    }
    None
}

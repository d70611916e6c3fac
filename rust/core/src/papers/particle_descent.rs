//! The modified particle swarm's four local searches: insert, exchange, 2-opt and 3-inverse.

use crate::moves::metropolis::MOVES_PER_POLL;
use crate::moves::route::{Move, Route};
use crate::{Control, Costs, Neighbours};

/// Sweeps over the cities of every tour, making each move that shortens it, until none does.
pub fn descend(costs: &Costs, neighbours: &Neighbours, tours: &mut [u32], control: &Control) {
    let cities = costs.len();
    control.for_each(
        tours.chunks_mut(cities),
        500 * cities,
        || (),
        |(), tour| {
            let mut route = Route::new(costs, tour);
            let (mut improved, mut looks) = (true, 0);
            while std::mem::take(&mut improved) {
                for city in 0..cities {
                    loop {
                        looks += 1;
                        if looks % MOVES_PER_POLL == 0 && control.stopped() {
                            return;
                        }
                        let Some(change) = gainful_move(costs, neighbours, &mut route, city as u32)
                        else {
                            break;
                        };
                        route.make(change);
                        improved = true;
                    }
                }
            }
        },
    );
}

/// The first gainful move that links `city` to a neighbour nearer than one of its present two,
/// or else the reversal of the three cities from `city` on, if that gains.
fn gainful_move(
    costs: &Costs,
    neighbours: &Neighbours,
    route: &mut Route,
    city: u32,
) -> Option<Move> {
    let (before, after) = (route.previous(city), route.next(city));
    let longest = costs.get(before, city).max(costs.get(city, after));
    for &near in neighbours
        .of(city)
        .iter()
        .take_while(|&&near| costs.get(city, near) < longest)
    {
        let before_near = route.previous(near);
        let moves = [
            Move::Insert {
                first: near,
                last: near,
                behind: city,
            },
            Move::Insert {
                first: city,
                last: city,
                behind: before_near,
            },
            Move::Insert {
                first: city,
                last: city,
                behind: near,
            },
            Move::Swap(after, near),
            Move::Swap(city, before_near),
            Move::Reverse(after, near),
            Move::Reverse(city, before_near),
        ];
        for change in moves {
            if route.price(change).is_some_and(|price| price < 0) {
                return Some(change);
            }
        }
    }
    let three_inverse = Move::Reverse(city, route.next(after));
    route
        .price(three_inverse)
        .is_some_and(|price| price < 0)
        .then_some(three_inverse)
}

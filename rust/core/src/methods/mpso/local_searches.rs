//! The modified particle swarm's four local searches: insert, exchange, 2-opt and 3-inverse.

use crate::Costs;
use crate::moves::local_search::{Look, Moves};
use crate::moves::priced_tour::{Move, PricedTour};
use crate::support::queue::Queue;

/// The four searches, in sweeps over the cities that stay at each for as long as it gains.
pub struct FourSearches;

impl Moves for FourSearches {
    fn improve_at(look: &mut Look, tour: &mut PricedTour, city: u32) -> Option<i64> {
        let (change, price) = gainful_move(look.costs, look.neighbours.of(city), tour, city)?;
        tour.make(change);
        look.queue.push_front(city);
        Some(-price)
    }

    fn queue_all(tour: &PricedTour, queue: &mut Queue) {
        (0..tour.order().len() as u32).for_each(|city| queue.push(city));
    }
}

/// The first gainful move that links `city` to a neighbour nearer than one of its present two,
/// or else the reversal of the three cities from `city` on, if that gains.
fn gainful_move(
    costs: &Costs,
    neighbours: &[u32],
    tour: &mut PricedTour,
    city: u32,
) -> Option<(Move, i64)> {
    let (before, after) = (tour.previous(city), tour.next(city));
    let longest = costs.get(before, city).max(costs.get(city, after));
    for &near in neighbours
        .iter()
        .take_while(|&&near| costs.get(city, near) < longest)
    {
        let before_near = tour.previous(near);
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
            if let Some(price @ ..0) = tour.price(change) {
                return Some((change, price));
            }
        }
    }
    let three_inverse = Move::Reverse(city, tour.next(after));
    tour.price(three_inverse)
        .filter(|&price| price < 0)
        .map(|price| (three_inverse, price))
}

//! 2-opt moves: a path is reversed.

use super::local_search::{Look, Moves};
use super::priced_tour::{Move, PricedTour};
use crate::Costs;

/// The reversals that trade a city's edge for a cheaper one. With symmetric costs, every improving
/// reversal is one of them.
pub struct TwoOpt;

impl Moves for TwoOpt {
    fn improve_at(look: &mut Look, tour: &mut PricedTour, city: u32) -> Option<i64> {
        [true, false].into_iter().find_map(|forwards| {
            let removed = edge_at(look.costs, city, tour.step(city, forwards), forwards);
            reverse_at(look, tour, city, forwards, removed)
        })
    }
}

/// All reversals. With directed costs the gain may lie inside the path, so a look takes linear time.
pub struct AllReversals;

impl Moves for AllReversals {
    fn improve_at(look: &mut Look, tour: &mut PricedTour, city: u32) -> Option<i64> {
        match TwoOpt::improve_at(look, tour, city) {
            None if !look.costs.is_symmetric() => reverse_at(look, tour, city, true, i64::MAX),
            gain => gain,
        }
    }
}

#[inline(always)]
fn edge_at(costs: &Costs, city: u32, beside: u32, forwards: bool) -> i64 {
    let (tail, head) = if forwards {
        (city, beside)
    } else {
        (beside, city)
    };
    costs.get(tail, head)
}

/// Trades the edge after `city`, or before it, for one out of it that costs less than `limit`.
#[inline(always)]
fn reverse_at(
    look: &mut Look,
    tour: &mut PricedTour,
    city: u32,
    forwards: bool,
    limit: i64,
) -> Option<i64> {
    let (costs, beside) = (look.costs, tour.step(city, forwards));
    let removed = edge_at(costs, city, beside, forwards);
    let (gain, (change, near, beyond)) = look.find(city, limit, |(added, near)| {
        let beyond = tour.step(near, forwards);
        let (first, last) = if forwards {
            (beside, near)
        } else {
            (city, beyond)
        };
        let gain = removed - added + edge_at(costs, near, beyond, forwards)
            - costs.get(beside, beyond)
            - tour.cost_of_turning(first, last);
        (gain > 0).then_some((gain, (Move::Reverse(first, last), near, beyond)))
    })?;
    tour.make(change);
    look.again_at([city, beside, near, beyond]);
    Some(gain)
}

//! The bird swarm's reverse, swap and insert operators: Algorithm 3 of the paper.

use super::bird_memory::Memory;
use super::entropy::Entropy;
use crate::moves::metropolis::{MOVES_PER_POLL, accepts};
use crate::moves::route::{Move, Route};
use crate::{Control, Costs, Random};

/// How the birds use the operators.
#[derive(Clone, Copy)]
pub struct Operators {
    /// Rounds of Algorithm 3 for each bird.
    pub moves: usize,
    /// m: the second city is one of this many highest entries in the first city's row.
    pub top: usize,
    /// Whether reverse and swap act on the city after the first, so that they link the two chosen.
    pub linking: bool,
    /// The longest path that insert moves.
    pub segment: usize,
    /// The temperature of the Metropolis rule, in units of cost.
    pub temperature: f64,
}

/// Changes every tour in place, by the best of the three operators in each round.
///
/// `memory` changes no result. It lets birds that no move can help skip their rounds.
pub fn perform_operators(
    costs: &Costs,
    entropy: &Entropy,
    tours: &mut [u32],
    operators: Operators,
    memory: &mut Memory,
    seed: u64,
    control: &Control,
) {
    let cities = costs.len();
    let top = operators.top.min(entropy.ranking(0).len());
    let segment = operators.segment.min(cities - 2);
    let may_rest = operators.temperature == 0.0 && segment == 1;
    let (news, perches) = memory.update(entropy, tours, cities, (top, operators.linking, may_rest));
    control.for_each(
        tours.chunks_mut(cities).zip(perches).enumerate(),
        operators.moves.saturating_mul(20),
        || (),
        |(), (bird, (tour, perch))| {
            let mut random = Random::stream(seed, bird);
            let mut route = Route::new(costs, tour);
            let mut gains = |city: u32, other: u32| {
                best_move(&mut route, city, other, other, operators.linking)
                    .is_some_and(|best| best.0 < 0)
            };
            if may_rest && perch.rests(operators.moves, news, entropy, top, &mut gains, control) {
                return;
            }
            for round in 0..operators.moves {
                if round % MOVES_PER_POLL == 0 && control.stopped() {
                    return;
                }
                let city = random.below(cities) as u32;
                let other = entropy.ranking(city)[random.below(top)];
                let last = if segment > 1 {
                    route.ahead(other, random.below(segment))
                } else {
                    other
                };
                if let Some((price, change)) =
                    best_move(&mut route, city, other, last, operators.linking)
                    && accepts(price, operators.temperature, &mut random)
                {
                    route.make(change);
                }
            }
        },
    );
}

/// Lines 3 to 6: the cheapest of reverse, swap and insert, and its price.
#[inline(always)]
fn best_move(
    route: &mut Route,
    city: u32,
    other: u32,
    last: u32,
    linking: bool,
) -> Option<(i64, Move)> {
    let pivot = if linking { route.next(city) } else { city };
    let (reverse, swap) = (Move::Reverse(pivot, other), Move::Swap(pivot, other));
    let insert = Move::Insert {
        first: other,
        last,
        behind: city,
    };
    let prices = [route.price(reverse), route.price(swap), route.price(insert)];
    (prices.into_iter().zip([reverse, swap, insert]))
        .filter_map(|(price, change)| Some((price?, change)))
        .min_by_key(|&(price, _)| price)
}

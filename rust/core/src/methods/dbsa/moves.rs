//! The bird swarm's reverse, swap and insert operators: Algorithm 3 of the paper.

use super::choice::{Draw, NO_MOVE};
use super::entropy::Entropy;
use super::flock::Bird;
use super::rest::Tops;
use crate::costs::with_lookup;
use crate::moves::metropolis::{MOVES_PER_POLL, passes};
use crate::moves::priced_tour::PricedTour;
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

/// Changes every bird, by the best of the three operators in each round.
///
/// `tops` changes no result. It lets birds that no move can help skip their rounds.
pub fn perform_operators(
    costs: &Costs,
    entropy: &Entropy,
    birds: &mut [Bird],
    mut operators: Operators,
    tops: &mut Tops,
    seed: u64,
    control: &Control,
) {
    let cities = costs.len();
    operators.top = operators.top.min(entropy.ranking(0).len());
    operators.segment = operators.segment.min(cities - 2);
    let may_rest = operators.temperature == 0.0 && operators.segment == 1;
    let setting = (operators.top, operators.linking, may_rest);
    let news = tops.update(entropy, birds, cities, setting);
    let awake =
        (birds.iter_mut().enumerate()).filter(|(_, bird)| !bird.is_stuck || !news.is_empty());
    with_lookup!(costs, |cost| {
        let round = Round {
            costs,
            cost,
            entropy,
            operators,
            control,
        };
        control.for_each(
            awake.collect::<Vec<_>>().into_iter(),
            operators.moves.saturating_mul(20),
            || (),
            |(), (number, bird)| {
                if !(may_rest && round.rests(bird, news)) {
                    round.perform(bird, Random::stream(seed, number));
                }
            },
        );
    });
    if control.gave_up() {
        // Some birds have not heard the news.
        *tops = Tops::default();
    }
}

/// What every round of one call needs.
struct Round<'a, C> {
    costs: &'a Costs,
    cost: C,
    entropy: &'a Entropy,
    operators: Operators,
    control: &'a Control<'a>,
}

impl<C: Fn(u32, u32) -> i64 + Copy> Round<'_, C> {
    /// Algorithm 3, `moves` times.
    fn perform(&self, bird: &mut Bird, mut random: Random) {
        let Operators {
            moves,
            top,
            segment,
            temperature,
            linking,
        } = self.operators;
        let mut tour = PricedTour::new(self.costs, &mut bird.tour);
        let mut gathered = None;
        for round in 0..moves {
            if round % MOVES_PER_POLL == 0 && self.control.stopped() {
                break;
            }
            let city = random.below(self.costs.len()) as u32;
            let other = self.entropy.ranking(city)[random.below(top)];
            let last = if segment > 1 {
                tour.ahead(other, random.below(segment))
            } else {
                other
            };
            let draw = Draw {
                city,
                other,
                last,
                linking,
            };
            let (price, choice) = self.cheapest(&mut tour, draw);
            // A draw in every round lets the processor start on the next before this one is priced.
            let is_accepted = if temperature > 0.0 {
                passes(price, temperature, random.unit()) && price != NO_MOVE
            } else {
                price < 0
            };
            if is_accepted {
                tour.make(draw.moves(&tour)[choice]);
                *gathered.get_or_insert(0) += price;
            }
        }
        match gathered {
            Some(change) => bird.note_move(change),
            None => bird.failed_rounds = bird.failed_rounds.saturating_add(moves),
        }
    }

    /// Whether no pair is known to gain, so that all rounds would fail.
    fn rests(&self, bird: &mut Bird, news: &[(u32, u32)]) -> bool {
        let (cities, top) = (self.costs.len(), self.operators.top);
        // After so many failures, trying every pair takes no longer than they did.
        if !bird.is_stuck && bird.failed_rounds < top * cities {
            return false;
        }
        let mut tour = PricedTour::new(self.costs, &mut bird.tour);
        let mut gains = |city, other| {
            let draw = Draw {
                city,
                other,
                last: other,
                linking: self.operators.linking,
            };
            self.cheapest(&mut tour, draw).0 < 0
        };
        bird.is_stuck = if bird.is_stuck {
            !news.iter().any(|&(city, other)| gains(city, other))
        } else {
            (0..cities as u32).all(|city| {
                (city % 64 > 0 || !self.control.stopped())
                    && !self.entropy.ranking(city)[..top]
                        .iter()
                        .any(|&other| gains(city, other))
            })
        };
        bird.failed_rounds = 0;
        bird.is_stuck
    }

    #[inline(always)]
    fn cheapest(&self, tour: &mut PricedTour, draw: Draw) -> (i64, usize) {
        if self.operators.segment == 1 && self.costs.is_symmetric() {
            draw.cheapest_of_pair(tour, self.cost)
        } else {
            draw.cheapest(tour)
        }
    }
}

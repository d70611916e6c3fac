//! The assignment problem: each city picks a successor, subtours allowed.
//!
//! For directed costs it is often a tight relaxation, and its prices take off what the costs owe
//! to the cities alone, such as heights and tolls. It is solved by auction (Bertsekas 1988),
//! which can stop early at a nearly cheapest assignment.

use crate::spatial::scans::{Offer, cheap_in_row, cheapest_in_row};
use crate::{Control, Costs, NONE};

/// How many successors a city keeps in mind between two scans of its row.
const REMEMBERED: usize = 16;
/// The ratio between the least raises of one auction and the next.
const SCALING: i64 = 5;
/// The first auction raises more boldly after each so many bids for each city.
const BIDS_BEFORE_BOLDER: usize = 3;
/// A later auction is given up after so many bids for each city.
const MOST_BIDS: usize = 200;

/// An assignment with potentials, at the costs' full precision. No cost is negative with the
/// potentials of its ends added, and those of the assignment are nearly zero.
pub struct Assignment {
    pub successor: Vec<u32>,
    pub leaving: Vec<i64>,
    pub arriving: Vec<i64>,
}

/// The successors that were cheapest at a row's last scan, with their costs.
#[derive(Clone, Default)]
struct Shortlist {
    arcs: Vec<(i64, u32)>,
    /// Prices only rise, so no other successor can become cheaper than this.
    bar: i64,
}

struct Auction<'a> {
    costs: &'a Costs,
    prices: Vec<i64>,
    shortlists: Vec<Shortlist>,
    /// The highest bidder for each city, or [`NONE`].
    holder: Vec<u32>,
    waiting: Vec<u32>,
    found: Vec<Offer>,
}

impl Assignment {
    /// Solves for three or more cities, until the slack of its arcs is the usual gap between a
    /// city's best successors over `fineness`. `None` if stopped.
    pub fn solve(costs: &Costs, fineness: i64, control: &Control) -> Option<Self> {
        let len = costs.len();
        let mut auction = Auction {
            costs,
            prices: vec![0; len],
            shortlists: vec![Shortlist::default(); len],
            holder: vec![NONE; len],
            waiting: (0..len as u32).collect(),
            found: Vec::new(),
        };
        let level: Vec<i64> = costs
            .heights(control)?
            .iter()
            .map(|height| -height)
            .collect();
        if auction.sampled_bound(&level) > auction.sampled_bound(&vec![0; len]) {
            auction.prices = level;
        }
        for city in 0..len as u32 {
            control.go_on()?;
            auction.scan(city);
        }
        let widest = (costs.ceiling() - costs.floor() + 1) * costs.precision();
        let mut slack = auction.usual_gap().clamp(1, widest);
        while !auction.run(slack, BIDS_BEFORE_BOLDER * len, control)? {
            slack = slack.saturating_mul(SCALING).min(widest);
        }
        let mut best = auction.outcome();
        while slack > (auction.usual_gap() / fineness).max(1) {
            slack = (slack / SCALING).max(1);
            auction.reopen(slack);
            if !auction.run(slack, MOST_BIDS * len, control)? {
                break;
            }
            best = auction.outcome();
        }
        Some(best)
    }
}

impl Auction<'_> {
    fn scan(&mut self, city: u32) {
        cheap_in_row(self.costs, city, &self.prices, REMEMBERED, &mut self.found);
        let list = &mut self.shortlists[city as usize];
        list.bar = self
            .found
            .iter()
            .fold(i64::MIN, |bar, offer| bar.max(offer.0));
        let plain = |&(cost, _, to): &Offer| (cost - self.prices[to as usize], to);
        list.arcs.clear();
        list.arcs.extend(self.found.iter().map(plain));
    }

    /// The share of some cities in the lower bound that `prices` give.
    fn sampled_bound(&mut self, prices: &[i64]) -> i64 {
        let share = |city: usize| {
            cheapest_in_row(self.costs, city as u32, prices, 1, &mut self.found);
            self.found[0].0 - prices[city]
        };
        (0..prices.len())
            .step_by(prices.len() / 32 + 1)
            .map(share)
            .sum()
    }

    /// A city's cheapest remembered successor, its cost, and a cost that no other is below.
    #[inline]
    fn choice(&self, city: u32) -> (u32, i64, i64) {
        let list = &self.shortlists[city as usize];
        let (mut best, mut first, mut second) = (NONE, i64::MAX, list.bar);
        for &(cost, to) in &list.arcs {
            let cost = cost + self.prices[to as usize];
            second = second.min(cost.max(first));
            best = std::hint::select_unpredictable(cost < first, to, best);
            first = first.min(cost);
        }
        (best, first, second)
    }

    /// Takes up to `bids` bids. Tells whether every city then has a successor; `None` if stopped.
    fn run(&mut self, raise: i64, bids: usize, control: &Control) -> Option<bool> {
        let mut bidders = Vec::new();
        for bid in 0..bids {
            if bidders.is_empty() {
                std::mem::swap(&mut bidders, &mut self.waiting);
            }
            let Some(city) = bidders.pop() else {
                break;
            };
            if bid % 32 == 0 {
                control.go_on()?;
            }
            let (mut best, mut first, mut second) = self.choice(city);
            if first > second {
                self.scan(city);
                (best, first, second) = self.choice(city);
            }
            self.prices[best as usize] += second - first + raise;
            let outbid = std::mem::replace(&mut self.holder[best as usize], city);
            self.waiting.extend((outbid != NONE).then_some(outbid));
        }
        self.waiting.append(&mut bidders);
        Some(self.waiting.is_empty())
    }

    /// A cost with its price that none out of `city` is below.
    fn least(&self, city: u32) -> i64 {
        let (_, first, second) = self.choice(city);
        first.min(second)
    }

    /// Sends back the cities whose successor may be more than `slack` from their best.
    fn reopen(&mut self, slack: i64) {
        // Only differences between prices matter, and this keeps them from overflowing.
        let lowest = self.prices.iter().copied().min().unwrap_or(0);
        self.prices.iter_mut().for_each(|price| *price -= lowest);
        (self.shortlists.iter_mut()).for_each(|list| list.bar -= lowest);
        let precision = self.costs.precision();
        for to in 0..self.prices.len() {
            let city = self.holder[to];
            let paid = self.costs.get(city, to as u32) * precision + self.prices[to];
            if paid > self.least(city) + slack {
                self.holder[to] = NONE;
                self.waiting.push(city);
            }
        }
    }

    /// The median of how much more a city's third best successor costs than its best.
    fn usual_gap(&self) -> i64 {
        let (precision, mut priced) = (self.costs.precision(), Vec::new());
        let sample = self.shortlists.iter().step_by(self.prices.len() / 64 + 1);
        let gap = |list: &Shortlist| {
            let ordinary =
                (list.arcs.iter()).filter(|arc| !self.costs.is_penalised(arc.0 / precision));
            priced.clear();
            priced.extend(ordinary.map(|&(cost, to)| cost + self.prices[to as usize]));
            priced.sort_unstable();
            Some(priced.iter().take(3).next_back()? - priced[0])
        };
        let mut gaps: Vec<i64> = sample.filter_map(gap).collect();
        gaps.sort_unstable();
        gaps.get(gaps.len() / 2).copied().unwrap_or(0)
    }

    fn outcome(&self) -> Assignment {
        let mut successor = vec![NONE; self.holder.len()];
        (self.holder.iter().zip(0..)).for_each(|(&city, to)| successor[city as usize] = to);
        Assignment {
            leaving: (0..successor.len() as u32)
                .map(|city| -self.least(city))
                .collect(),
            successor,
            arriving: self.prices.clone(),
        }
    }
}

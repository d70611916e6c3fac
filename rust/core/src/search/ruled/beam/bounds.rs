//! What the rest of a route must cost and take at least, and can earn at most.

use std::sync::Arc;

use crate::construct::Assignment;
use crate::costs::{Shape, Table};
use crate::rules::Objective;
use crate::{Control, Costs, NONE};

pub(super) struct Bounds {
    pub objective: Arc<Objective>,
    /// No edge costs less than its tail's `leaving` and its head's `arriving` together.
    pub leaving: Vec<i64>,
    pub arriving: Vec<i64>,
    /// The least that each choice can add to a length, and the most that it can earn.
    pub prices: Vec<i64>,
    pub prizes: Vec<i64>,
    /// The optional cities and the least that each adds to a length, the best bargain first.
    pub bargains: Vec<(u32, i64)>,
    /// No way from one node to another is quicker, in ticks over `tick`.
    quickest: Vec<f32>,
    tick: i64,
}

impl Bounds {
    pub fn new(objective: Arc<Objective>, control: &Control) -> Option<Self> {
        let mut bounds = Self {
            leaving: Vec::new(),
            arriving: Vec::new(),
            prices: Vec::new(),
            prizes: Vec::new(),
            bargains: Vec::new(),
            quickest: Vec::new(),
            tick: 1,
            objective,
        };
        bounds.find_quickest_ways(control)?;
        bounds.find_prices(control)?;
        Some(bounds)
    }

    /// Floyd and Warshall's algorithm, on coarse ticks that floats add exactly.
    fn find_quickest_ways(&mut self, control: &Control) -> Option<()> {
        let Some(timing) = &self.objective.timing else {
            return Some(());
        };
        let (len, cities) = (self.objective.len(), self.objective.cities);
        let legs = || (0..len * len).map(|at| timing.leg((at / len) as u32, (at % len) as u32));
        self.tick = 1 + (legs().max().unwrap_or(0) >> 22);
        self.quickest = legs().map(|leg| (leg / self.tick) as f32).collect();
        let mut onward = vec![0.0; len];
        for via in 0..cities {
            control.go_on()?;
            onward.copy_from_slice(&self.quickest[via * len..][..len]);
            for row in self.quickest.chunks_exact_mut(len) {
                let there = row[via];
                for (direct, &on) in row.iter_mut().zip(&onward) {
                    *direct = if there + on < *direct {
                        there + on
                    } else {
                        *direct
                    };
                }
            }
        }
        Some(())
    }

    #[inline(always)]
    pub fn quickest(&self, a: u32, b: u32) -> i64 {
        self.quickest[a as usize * self.objective.len() + b as usize] as i64 * self.tick
    }

    /// The length of an edge that a route may use.
    fn usable(&self, a: u32, b: u32) -> Option<i64> {
        let objective = &self.objective;
        let is_node = |node: u32| {
            objective.choice[node as usize] != NONE || node as usize == objective.cities
        };
        let is_in_time = objective.timing.as_ref().is_none_or(|timing| {
            objective.allow_late
                || timing.window(a).opens + timing.leg(a, b) <= timing.window(b).due
        });
        let is_allowed = is_node(a)
            && is_node(b)
            && objective.choice[a as usize] != objective.choice[b as usize]
            && (objective.first == objective.last || (a != objective.last && b != objective.first))
            && objective.precedence.allows(a, b)
            && (a != objective.first
                || !objective
                    .precedence
                    .earlier
                    .of(b)
                    .iter()
                    .any(|&other| objective.is_certain(other)))
            && (b != objective.last
                || !objective
                    .precedence
                    .later
                    .of(a)
                    .iter()
                    .any(|&other| objective.is_certain(other)));
        (is_allowed && is_in_time && !objective.weights.is_missing(a, b))
            .then(|| objective.weights.lengths.get(a, b))
    }

    /// Any prices for arriving give a bound. An assignment's are the best if no city is skipped.
    fn find_prices(&mut self, control: &Control) -> Option<()> {
        let objective = Arc::clone(&self.objective);
        let nodes = || 0..objective.len() as u32;
        let least = |edges: &mut dyn Iterator<Item = Option<i64>>| {
            control.go_on().map(|()| edges.flatten().min().unwrap_or(0))
        };
        self.arriving = match self.assignment_prices(control) {
            Some(prices) => prices,
            None => nodes()
                .map(|b| least(&mut nodes().map(|a| self.usable(a, b))))
                .collect::<Option<_>>()?,
        };
        let reduced = |a: u32, b: u32| Some(self.usable(a, b)? - self.arriving[b as usize]);
        self.leaving = nodes()
            .map(|a| least(&mut nodes().map(|b| reduced(a, b))))
            .collect::<Option<_>>()?;
        for (&is_compulsory, choice) in objective.is_compulsory.iter().zip(0..) {
            let options = objective
                .options
                .of(choice)
                .iter()
                .map(|&city| city as usize);
            let price = options
                .clone()
                .map(|city| self.arriving[city] + self.leaving[city])
                .min()?;
            self.prices
                .push(if is_compulsory { price } else { price.min(0) });
            self.prizes
                .push(options.map(|city| objective.prizes[city]).max()?);
            if !is_compulsory {
                self.bargains
                    .push((objective.some_city(choice), price.max(0)));
            }
        }
        let prize = |city: u32| i128::from(objective.prizes[city as usize]);
        self.bargains.retain(|&(city, _)| prize(city) > 0);
        self.bargains.sort_by(|&(a, ours), &(b, theirs)| {
            (prize(b) * i128::from(ours)).cmp(&(prize(a) * i128::from(theirs)))
        });
        Some(())
    }

    fn assignment_prices(&self, control: &Control) -> Option<Vec<i64>> {
        let (objective, len) = (&self.objective, self.objective.len());
        if len < 8 || !(0..objective.cities as u32).all(|city| objective.is_certain(city)) {
            return None;
        }
        let (lowest, longest) = objective.weights.length_range;
        let unusable = 2 * (longest - lowest) / len as i64;
        let mut entries = Vec::with_capacity(len * len);
        for a in 0..len as u32 {
            control.go_on()?;
            let closes = |b: u32| a == objective.last && b == objective.first && a != b;
            entries.extend((0..len as u32).map(|b| {
                if closes(b) {
                    0
                } else {
                    self.usable(a, b).unwrap_or(unusable)
                }
            }));
        }
        let table = Table::new(&entries, false, true).ok()?;
        let costs = Costs::from_matrix(&table, &Shape::default(), |_| None, control).ok()?;
        let assignment = Assignment::solve(&costs, 64, control)?;
        let steps = costs.precision() as f64 * costs.scale().unit;
        let lowest = assignment.arriving.iter().min()?;
        Some(
            assignment
                .arriving
                .iter()
                .map(|&price| (((lowest - price) as f64 / steps) as i64).max(-4 * unusable))
                .collect(),
        )
    }
}

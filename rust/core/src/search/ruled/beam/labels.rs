//! Partial routes, and what going on to one more city does to them.

use super::bounds::Bounds;
use crate::NONE;
use crate::rules::{NEVER, Objective, Score};
use crate::support::bits;

/// A partial route. Its sets are kept beside it.
#[derive(Clone, Copy)]
pub(super) struct Label {
    pub city: u32,
    /// The compulsory choices that are still to be made.
    pub lacking: u32,
    /// The next label with the same city and closed set; and whether another has beaten this one.
    pub rival: u32,
    pub is_dominated: bool,
    pub time: i64,
    pub length: i64,
    pub lateness: i64,
    pub prize: i64,
    /// The prices of the choices that are not made.
    pub rest: i64,
    /// Bounds on the lateness and the prize at the end.
    pub least_lateness: i64,
    pub most_prize: i64,
}

/// The rules, for the routes from one first node.
///
/// A label has two sets: the nodes that can no longer be visited, and those whose turn may come.
pub(super) struct Steps<'a> {
    bounds: &'a Bounds,
    pub objective: &'a Objective,
    /// The words of one set.
    pub words: usize,
    /// The score to beat.
    pub best: Option<Score>,
    first: u32,
    pub last: u32,
    /// The sets of nodes that are closed on leaving them. A list that holds a round trip's start
    /// is left and entered again, so its complement stands for it.
    lists: Vec<Vec<u64>>,
    is_certain: Vec<bool>,
}

impl<'a> Steps<'a> {
    pub fn new(bounds: &'a Bounds, first: u32, best: Option<Score>) -> Self {
        let objective = &*bounds.objective;
        let (words, nodes) = (objective.len().div_ceil(64), 0..objective.len() as u32);
        let mut lists = vec![vec![0; words]; objective.weights.list_count];
        for node in nodes.clone() {
            (objective.weights.lists.of(node).iter())
                .for_each(|&list| bits::insert(&mut lists[list as usize], node));
        }
        for list in lists
            .iter_mut()
            .filter(|list| objective.closed && bits::contains(list, first))
        {
            list.iter_mut().for_each(|word| *word = !*word);
        }
        let last = if objective.closed {
            first
        } else {
            objective.last
        };
        let is_certain = nodes.map(|node| objective.is_certain(node)).collect();
        Self {
            bounds,
            objective,
            words,
            best,
            first,
            last,
            lists,
            is_certain,
        }
    }

    /// The label and the sets of the route that has only its ends, and avoids `tried`.
    pub fn root(&self, tried: &[u32]) -> (Label, Vec<u64>) {
        let (objective, bounds, first) = (self.objective, self.bounds, self.first);
        let mut sets = vec![0; 2 * self.words];
        let (closed, ready) = sets.split_at_mut(self.words);
        for node in 0..64 * self.words as u32 {
            let is_barred =
                (objective.choice.get(node as usize)).is_none_or(|&choice| choice == NONE);
            if is_barred || tried.contains(&node) {
                bits::insert(closed, node);
            } else if !(objective.precedence.earlier.of(node).iter())
                .any(|&other| self.is_certain[other as usize])
            {
                bits::insert(ready, node);
            }
        }
        let mut label = Label {
            city: first,
            lacking: objective
                .is_compulsory
                .iter()
                .filter(|&&is_due| is_due)
                .count() as u32,
            rival: NONE,
            is_dominated: false,
            time: objective
                .timing
                .as_ref()
                .map_or(0, |timing| timing.window(first).opens),
            length: 0,
            lateness: 0,
            prize: 0,
            rest: bounds.prices.iter().sum(),
            least_lateness: 0,
            most_prize: objective.prizes.iter().sum(),
        };
        for end in [first, self.last]
            .into_iter()
            .take(1 + usize::from(first != self.last))
        {
            let choice = objective.choice[end as usize];
            if choice != NONE {
                objective
                    .options
                    .of(choice)
                    .iter()
                    .for_each(|&option| bits::insert(closed, option));
                label.lacking -= u32::from(objective.is_compulsory[choice as usize]);
                label.rest -= bounds.prices[choice as usize];
                label.prize += objective.prizes[end as usize];
            }
        }
        (label, sets)
    }

    #[inline(always)]
    pub fn beats(&self, score: Score) -> bool {
        self.objective.is_feasible(score) && self.best.is_none_or(|best| score < best)
    }

    /// The sums after one more edge, if there is one.
    #[inline(always)]
    pub fn step(&self, from: &Label, city: u32) -> Option<Label> {
        let length = self.objective.weights.lengths.get(from.city, city);
        let mut label = Label {
            city,
            length: from.length + length,
            ..*from
        };
        if let Some(timing) = &self.objective.timing {
            let (start, late) = timing.serve(city, from.time + timing.leg(from.city, city));
            (label.time, label.lateness) = (start, from.lateness + late);
        }
        (length != self.objective.weights.breach).then_some(label)
    }

    /// The label after a visit, if its bounds leave it a chance, and its least final length.
    #[inline(always)]
    pub fn visit(&self, from: &Label, city: u32) -> Option<(Label, i64)> {
        let (objective, mut label) = (self.objective, self.step(from, city)?);
        let choice = objective.choice[city as usize] as usize;
        label.rest -= self.bounds.prices[choice];
        label.prize += objective.prizes[city as usize];
        label.lacking -= u32::from(objective.is_compulsory[choice]);
        label.least_lateness = label.least_lateness.max(label.lateness);
        let least = label.length
            + label.rest
            + self.bounds.leaving[city as usize]
            + self.bounds.arriving[self.last as usize];
        (self.beats(objective.ranked(0, least, label.least_lateness, label.most_prize)))
            .then_some((label, least))
    }

    /// Readies the cities that were waiting for `city` alone.
    #[inline(always)]
    pub fn release(&self, closed: &[u64], ready: &mut [u64], city: u32) {
        let precedence = &self.objective.precedence;
        let is_done =
            |&other: &u32| bits::contains(closed, other) || !self.is_certain[other as usize];
        for &later in precedence.later.of(city) {
            if precedence.earlier.of(later).iter().all(is_done) {
                bits::insert(ready, later);
            }
        }
    }

    /// Whether every way to go on from `b` is at least as good from `a`.
    #[inline(always)]
    pub fn dominates(&self, a: &Label, b: &Label) -> bool {
        let objective = self.objective;
        let lateness_quantum = objective.timing.as_ref().map_or(1, |timing| timing.quantum);
        let is_shorter = a.length <= b.length;
        let ranks_first = a.lateness + 2 * lateness_quantum - 1 <= b.lateness
            || (a.lateness <= b.lateness
                && (a.prize >= b.prize + objective.prize_quantum
                    || (a.prize >= b.prize && is_shorter)));
        a.time <= b.time && ranks_first && (is_shorter || !objective.has_budget())
    }

    /// Closes all that going from `from` to `city` rules out. `None` if the route needs any of it.
    #[inline(always)]
    pub fn close(&self, closed: &mut [u64], from: u32, city: u32) -> Option<()> {
        let (objective, weights) = (self.objective, &self.objective.weights);
        (objective.options.of(objective.choice[city as usize]).iter())
            .for_each(|&option| bits::insert(closed, option));
        for &earlier in objective.precedence.earlier.of(city) {
            self.rule_out(closed, earlier)?;
        }
        if !weights.has_breaches {
            return Some(());
        }
        for list in self
            .lists
            .iter()
            .filter(|list| bits::contains(list, from) && !bits::contains(list, city))
        {
            if !objective.closed && bits::contains(list, self.last) {
                return None;
            }
            self.rule_out_all(closed, |word| list[word])?;
        }
        let is_pending = |partner: u32| partner != NONE && !bits::contains(closed, partner);
        let [behind, ahead] = weights.partners[from as usize];
        if (from != self.first || !objective.closed || !weights.is_symmetric)
            && (is_pending(ahead) || (weights.is_symmetric && is_pending(behind)))
        {
            return None;
        }
        for (side, partner) in weights.partners[city as usize].into_iter().enumerate() {
            let [may_be_behind, may_be_ahead] =
                [0, 1].map(|way| weights.is_symmetric || side == way);
            if partner == NONE || (partner == from && may_be_behind) {
                continue;
            }
            if !may_be_ahead || (bits::contains(closed, partner) && partner != self.last) {
                return None;
            }
            if partner == self.last {
                self.rule_out_all(closed, |_| u64::MAX)?;
            }
        }
        Some(())
    }

    #[inline(always)]
    fn rule_out(&self, closed: &mut [u64], city: u32) -> Option<()> {
        if bits::contains(closed, city) {
            return Some(());
        }
        bits::insert(closed, city);
        let choice = self.objective.choice[city as usize];
        let has_other = || {
            self.objective
                .options
                .of(choice)
                .iter()
                .any(|&other| !bits::contains(closed, other))
        };
        (!self.objective.is_compulsory[choice as usize] || has_other()).then_some(())
    }

    fn rule_out_all(&self, closed: &mut [u64], set: impl Fn(usize) -> u64) -> Option<()> {
        for word in 0..closed.len() {
            for bit in bits::members([set(word) & !closed[word]].into_iter()) {
                self.rule_out(closed, 64 * word as u32 + bit)?;
            }
        }
        Some(())
    }

    /// A prize that must stay behind if optional cities may add only `room` to the length.
    fn out_of_budget(&self, closed: &[u64], mut room: i64) -> i64 {
        let mut lost = 0;
        for &(city, price) in self
            .bounds
            .bargains
            .iter()
            .filter(|&&(city, _)| !bits::contains(closed, city))
        {
            if price > room {
                let prize = i128::from(self.objective.prizes[city as usize]);
                lost += (prize * i128::from(price - room) / i128::from(price)) as i64;
            }
            room = (room - price).max(0);
        }
        lost
    }

    /// Closes the cities that can no longer be reached in time, and tightens the label's bounds.
    #[inline(always)]
    pub fn look_ahead(
        &self,
        closed: &mut [u64],
        mut label: Label,
        least_length: i64,
    ) -> Option<Label> {
        let (objective, bounds) = (self.objective, self.bounds);
        if objective.timing.is_none() && objective.most_prize == 0 {
            return Some(label);
        }
        let allowed = match (objective.allow_late, self.best) {
            (true, None) => NEVER,
            (_, best) => best.map_or(0, |best| best.lateness),
        };
        let lateness_at = |node: u32, from: u32, time: i64| {
            objective.timing.as_ref().map_or((0, 0), |timing| {
                timing.serve(node, time + bounds.quickest(from, node))
            })
        };
        let (mut certain, mut at_end) = (
            label.lateness,
            lateness_at(self.last, label.city, label.time).1,
        );
        let (mut prize, mut counted) = (label.prize, NONE);
        for word in 0..closed.len() {
            for city in bits::members([!closed[word]].into_iter()).map(|bit| 64 * word as u32 + bit)
            {
                let (start, late) = lateness_at(city, label.city, label.time);
                let late_at_end = lateness_at(self.last, city, start).1;
                if self.is_certain[city as usize] {
                    (certain, at_end) = (certain + late, at_end.max(late_at_end));
                    if allowed == 0 && late > 0 {
                        return None;
                    }
                } else if objective
                    .ranked(0, 0, label.lateness + late + late_at_end, 0)
                    .lateness
                    > allowed
                {
                    self.rule_out(closed, city)?;
                    continue;
                }
                let choice = objective.choice[city as usize];
                prize += if std::mem::replace(&mut counted, choice) == choice {
                    0
                } else {
                    bounds.prizes[choice as usize]
                };
            }
        }
        if objective.has_budget() {
            prize -= self.out_of_budget(closed, objective.budget - least_length);
        }
        (label.least_lateness, label.most_prize) = (certain + at_end, prize);
        self.beats(objective.ranked(0, least_length, label.least_lateness, prize))
            .then_some(label)
    }
}

//! One annealer at work on its route.

mod mating;
mod start;
mod step;

use super::blocks::BlockSearch;
use super::candidates::Candidates;
use super::choices::Chooser;
use super::penalties::Penalties;
use super::recreate::{Inserter, Request};
use super::route::{Route, Totals};
use super::ruin::Waiting;
use crate::rules::{Objective, Score};
use crate::{Control, NONE, Random};

/// Cities are chosen again up to so many places from a new edge.
const CHOOSING_REACH: usize = 2;

/// What lasts from one walk to the next.
#[derive(Clone)]
pub(super) struct State {
    /// The present route's nodes, and the best one's.
    pub nodes: Vec<u32>,
    pub best: Vec<u32>,
    pub best_score: Option<Score>,
    pub penalties: Penalties,
    pub is_warped: bool,
    /// The running mean of the logarithm of the steps uphill, which scales the temperature.
    pub log_step: f64,
    /// How much the next one counts in that mean.
    pub learning_rate: f64,
    pub random: Random,
}

pub(super) struct Walk<'a> {
    state: &'a mut State,
    objective: &'a Objective,
    candidates: &'a Candidates,
    route: Route<'a>,
    totals: Totals,
    waiting: Waiting,
    inserter: Inserter<'a>,
    blocks: BlockSearch,
    chooser: Chooser,
    has_choices: bool,
    has_optional: bool,
    /// Each node's successor on the present route as of the last step, and on the best route.
    settled: Vec<u32>,
    best_next: Vec<u32>,
    /// The nodes at which those two may differ.
    stale: Vec<u32>,
    is_stale: Vec<bool>,
    is_listed: Vec<bool>,
    has_improved: bool,
    scratch: Vec<u32>,
}

impl<'a> Walk<'a> {
    pub fn new(candidates: &'a Candidates, state: &'a mut State) -> Self {
        let objective = candidates.objective();
        let mut route = Route::new(objective, &state.nodes, state.is_warped);
        let settled: Vec<u32> = (0..objective.len() as u32)
            .map(|node| route.links.next(node))
            .collect();
        Self {
            state,
            objective,
            candidates,
            totals: route.totals(),
            route,
            waiting: Waiting::new(objective.options.len()),
            inserter: Inserter::new(candidates),
            blocks: BlockSearch::new(objective.len()),
            chooser: Chooser::default(),
            has_choices: objective.options.total() > objective.options.len(),
            has_optional: objective.is_compulsory.contains(&false),
            best_next: settled.clone(),
            settled,
            stale: Vec::new(),
            is_listed: vec![false; objective.len()],
            is_stale: vec![false; objective.len()],
            has_improved: false,
            scratch: Vec::new(),
        }
    }

    pub fn finish(self) {
        self.state.nodes = self.route.nodes();
        if self.has_improved {
            let (first, last) = (self.route.links.first, self.route.links.last);
            let after =
                |&node: &u32| Some(self.best_next[node as usize]).filter(|&next| next != last);
            self.state.best = std::iter::successors(Some(first), after)
                .chain([last])
                .collect();
        }
    }

    /// Inserts a choice, and then the chain of required edges that hangs on it.
    fn insert(&mut self, choice: u32, former: u32, optimism: f64, reach: usize) {
        self.scratch.push(choice);
        while let Some(choice) = self.scratch.pop() {
            if self.route.chosen(choice) != NONE {
                continue;
            }
            let State {
                penalties, random, ..
            } = &mut self.state;
            let request = Request {
                choice,
                former,
                optimism,
                reach,
            };
            let [city, partner] = self
                .inserter
                .insert(&mut self.route, penalties, request, random);
            let has_chain = city != NONE && self.objective.weights.required_count > 0;
            let chain = if has_chain {
                self.objective.weights.partners[city as usize]
            } else {
                [NONE; 2]
            };
            for other in [partner, chain[0], chain[1]] {
                if other != NONE {
                    self.scratch.push(self.objective.choice[other as usize]);
                }
            }
        }
    }

    /// The route's totals, and their cost over those of the last accepted route.
    fn change(&mut self) -> (Totals, f64) {
        let (totals, penalties) = (self.route.totals(), &self.state.penalties);
        (
            totals,
            penalties.of_change(self.objective, self.totals, totals),
        )
    }

    fn reject(&mut self) {
        self.route.undo(0);
        self.route.commit();
    }

    fn descend(&mut self, control: &Control) {
        let penalties = &self.state.penalties;
        (self.blocks).descend(&mut self.route, self.candidates, penalties, control);
    }

    fn choose_around(&mut self, city: u32, reach: usize) {
        let (route, penalties) = (&mut self.route, &self.state.penalties);
        (self.chooser).choose_around(route, &mut self.inserter, penalties, city, reach);
    }

    /// Lists the tails of the edges that the last accepted route lacks.
    fn find_new_edges(&mut self) {
        let (links, settled) = (&self.route.links, &self.settled);
        let is_new = |&&tail: &&u32| {
            let head = links.next(tail);
            head != NONE && head != settled[tail as usize] && settled[head as usize] != tail
        };
        self.scratch
            .extend(self.route.touched.iter().filter(is_new));
    }

    /// Makes block moves from the ends of the new edges, and chooses again round those.
    fn polish(&mut self, control: &Control) {
        self.find_new_edges();
        for &tail in &self.scratch {
            self.blocks.queue.push(tail);
            self.blocks.queue.push(self.route.links.next(tail));
        }
        self.descend(control);
        self.choose_again();
    }

    /// Chooses again round the listed nodes, and forgets them.
    fn choose_again(&mut self) {
        if self.has_choices {
            self.scratch
                .sort_unstable_by_key(|&node| self.route.links.rank(node));
            self.scratch.dedup();
            let mut previous = NONE;
            for at in 0..self.scratch.len() {
                let city = self.scratch[at];
                if self.route.has(city)
                    && (previous == NONE || self.route.links.previous(city) != previous)
                {
                    self.choose_around(city, CHOOSING_REACH);
                    previous = city;
                }
            }
        }
        self.scratch.clear();
    }

    fn is_compulsory(&self, choice: u32) -> bool {
        self.objective.is_compulsory[choice as usize]
    }

    /// The choices that are not made.
    fn skipped(&self) -> Vec<u32> {
        let choices = 0..self.objective.options.len() as u32;
        choices
            .filter(|&choice| self.route.chosen(choice) == NONE)
            .collect()
    }

    /// Makes the changed route the present one, and the best if it is.
    fn accept(&mut self) {
        self.totals = self.route.totals();
        for &node in &self.route.touched {
            self.settled[node as usize] = self.route.links.next(node);
            if !std::mem::replace(&mut self.is_stale[node as usize], true) {
                self.stale.push(node);
            }
        }
        self.route.commit();
        let score = self.route.score(self.totals);
        if self.state.best_score.is_none_or(|best| score < best) {
            (self.state.best_score, self.has_improved) = (Some(score), true);
            for node in self.stale.drain(..) {
                (self.best_next[node as usize], self.is_stale[node as usize]) =
                    (self.settled[node as usize], false);
            }
        }
    }
}

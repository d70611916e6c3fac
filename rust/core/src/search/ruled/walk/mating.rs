//! Makes children with another route, mends them, and goes over to the best.

use super::super::crossover::Crossover;
use super::Walk;
use super::step::REACH;
use crate::{Control, NONE};

/// A child that lacks more cities is not worth mending.
const MOST_MENDED: usize = 20;

impl Walk<'_> {
    /// Returns how many children there were.
    pub fn cross(&mut self, other: &[u32], children: usize, control: &Control) -> usize {
        let state = &mut *self.state;
        let mut crossover = Crossover::new(self.candidates, &state.nodes, other, &mut state.random);
        let mut cycles: Vec<u32> = (0..crossover.cycles.len() as u32).collect();
        state.random.shuffle(&mut cycles);
        cycles.truncate(children);
        let (mut nodes, mut best) = (Vec::new(), Vec::new());
        let mut least = -1e-9 * state.penalties.leg;
        for &cycle in cycles.iter().take_while(|_| !control.stopped()) {
            if crossover.child(cycle, &self.state.penalties, &mut nodes) {
                self.adopt(&mut nodes);
                self.mend(control);
                // A small change costs the population little of its variety.
                let merit = self.change().1 / crossover.cycles.of(cycle).len() as f64;
                if merit < least {
                    (least, best) = (merit, self.route.nodes());
                }
                self.reject();
            }
        }
        if !best.is_empty() {
            self.adopt(&mut best);
            self.accept();
        }
        cycles.len()
    }

    /// Goes over to a route, less the cities that come too late for a precedence.
    fn adopt(&mut self, nodes: &mut Vec<u32>) {
        let (objective, is_listed) = (self.objective, &mut self.is_listed);
        is_listed.fill(false);
        self.waiting.clear();
        nodes.retain(|&node| {
            is_listed[node as usize] = !(objective.precedence.later.of(node).iter())
                .any(|&later| is_listed[later as usize]);
            is_listed[node as usize]
        });
        self.route
            .change_into(nodes, |node| is_listed[node as usize]);
    }

    /// Gives a child the choices that it lacks, and improves it where it is new.
    fn mend(&mut self, control: &Control) {
        if self.route.lacking as usize > MOST_MENDED {
            return;
        }
        if self.route.lacking > 0 {
            for choice in self.skipped() {
                if self.is_compulsory(choice) {
                    self.waiting.add(choice, NONE);
                }
            }
            (self.waiting).take_partners(&mut self.route, &mut self.state.random);
            for at in 0..self.waiting.choices.len() {
                self.insert(self.waiting.choices[at], NONE, 1.0, REACH);
            }
        }
        if self.has_choices {
            self.find_new_edges();
            self.choose_again();
        }
        self.polish(control);
    }
}

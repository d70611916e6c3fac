//! Completes a route, at the start of a run and at its end.

use super::Walk;
use crate::{Control, NONE};

/// A first route pays so many times more for lateness, since nothing is there to mend it.
const FIRST_STRICTNESS: f64 = 64.0;
/// How far a first insertion looks for a place that is on time.
const FIRST_REACH: usize = 200;
const MOST_PLACES_TRIED: usize = 500_000;
/// Later insertions overlook one in so many places.
const BLINK: usize = 50;

impl Walk<'_> {
    /// Inserts every compulsory choice that is lacking. A run's start takes optional ones too, and
    /// descends.
    pub fn complete(&mut self, control: &Control) {
        let (objective, is_start) = (self.objective, self.state.best_score.is_none());
        if is_start || self.route.lacking > 0 {
            let mut choices = self.skipped();
            choices.retain(|&choice| is_start || self.is_compulsory(choice));
            self.state.random.shuffle(&mut choices);
            choices.sort_by_key(|&choice| {
                let window = objective
                    .timing
                    .as_ref()
                    .map(|timing| timing.window(objective.some_city(choice)));
                (!self.is_compulsory(choice), window.map(|window| window.due))
            });
            self.state.penalties.lateness *= FIRST_STRICTNESS;
            for choice in choices.into_iter().take_while(|_| !control.stopped()) {
                if self.is_compulsory(choice) || self.route.length() < objective.budget {
                    self.insert(choice, NONE, 1.0, FIRST_REACH);
                }
            }
            self.state.penalties.lateness /= FIRST_STRICTNESS;
            self.accept();
        }
        if is_start {
            (self.route.nodes().into_iter()).for_each(|node| self.blocks.queue.push(node));
            self.descend(control);
            self.accept();
        }
        if self.has_choices {
            self.choose_around(self.route.links.first, self.route.inner_count);
            self.accept();
        }
        self.inserter.blink = BLINK;
    }

    /// Tries every skipped choice, the richest first; in every place, unless that takes long.
    pub fn fill(&mut self, control: &Control) {
        let (objective, mut skipped) = (self.objective, self.skipped());
        skipped.sort_by_key(|&choice| -objective.prizes[objective.some_city(choice) as usize]);
        let is_thorough =
            !objective.has_budget() || skipped.len() * self.route.inner_count < MOST_PLACES_TRIED;
        for choice in skipped.into_iter().take_while(|_| !control.stopped()) {
            self.insert(choice, NONE, 1.0, if is_thorough { usize::MAX } else { 0 });
            self.accept();
        }
    }
}

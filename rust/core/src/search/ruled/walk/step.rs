//! One step of annealing: ruin a part of the route, recreate it, and perhaps accept it.

use std::ops::Range;

use super::super::penalties::Aim;
use super::super::recreate::drop_if_unprofitable;
use super::{State, Walk};
use crate::{Control, NONE};

/// If no candidate gives a clean place, so many more are tried on each side of the best.
pub(super) const REACH: usize = 8;
/// The shares of the steps that begin with a random block move, that keep to one part of a long
/// timed route, that take narrow windows first, and that take compulsory cities first.
const KICKED: f64 = 0.05;
const FOCUSED: f64 = 0.8;
const NARROW_FIRST: f64 = 0.3;
const COMPULSORY_FIRST: f64 = 0.8;
const FOCUS_REACH: usize = 50;
/// Where lateness cannot be avoided, windows say less of a city's place, and some steps look far.
const FAR_IF_LATE: f64 = 0.3;
const FAR_REACH: usize = 60;
/// There, a change of course delays every later stop, which is far more than the usual step.
const HEAT_IF_LATE: f64 = 300.0;
/// How often a skipped seed is drawn again.
const REDRAWN: f64 = 0.6;
/// The logarithm of the factor on prizes. Cities that pay only together need more than one.
const OPTIMISM: Range<f64> = -0.4..1.1;
const FORCING_OPTIMISM: f64 = 1e4;
/// How quickly the usual step uphill follows the latest.
const LEAST_LEARNING_RATE: f64 = 0.002;

impl Walk<'_> {
    /// `progress` runs from 0 (hot) to 1 (cold).
    pub fn step(&mut self, progress: f64, control: &Control) {
        let seed = self.draw_seed();
        self.ruin(seed);
        self.recreate(seed);
        let (style, state) = (self.candidates.style, &mut *self.state);
        let ([hottest, coldest], usual_step) = (style.heat, state.log_step.exp());
        let hottest = hottest * if state.is_warped { 1.0 } else { HEAT_IF_LATE };
        let heat = if state.penalties.is_strict {
            0.0
        } else {
            hottest * (coldest / hottest).powf(progress)
        };
        let threshold = -heat * usual_step * (1.0 - state.random.unit()).ln();
        let (mut totals, mut change) = self.change();
        if change != 0.0 && change < threshold + style.margin * usual_step {
            self.polish(control);
            (totals, change) = self.change();
        }
        // Penalties must not heat the search, or each would drive the other up.
        let is_lawful = totals.breaches == self.totals.breaches
            && (totals.lateness <= self.totals.lateness || !self.state.is_warped);
        if is_lawful && change > 1e-4 * self.state.penalties.leg && !self.state.penalties.is_strict
        {
            let State {
                log_step,
                learning_rate,
                ..
            } = &mut self.state;
            *log_step += *learning_rate * (change.ln() - *log_step);
            *learning_rate = (*learning_rate / (1.0 + *learning_rate)).max(LEAST_LEARNING_RATE);
        }
        if change <= threshold {
            self.accept();
        } else {
            self.reject();
        }
        let aim = match self.state.best_score {
            _ if !self.state.is_warped => Aim::LeastLate,
            Some(best) if best.lateness == 0 => Aim::Edge,
            _ => Aim::OnTime,
        };
        (self.state.penalties).observe(self.objective, self.totals, aim, progress);
    }

    /// The choice round which a step works.
    fn draw_seed(&mut self) -> u32 {
        let (route, random, count) = (
            &self.route,
            &mut self.state.random,
            self.objective.options.len(),
        );
        let mut seed = random.below(count) as u32;
        if route.lacking > 0 && random.below(2) == 0 {
            let is_lacking = |&choice: &u32| {
                route.chosen(choice) == NONE && self.objective.is_compulsory[choice as usize]
            };
            return (seed..count as u32)
                .chain(0..seed)
                .find(is_lacking)
                .unwrap_or(seed);
        }
        while self.has_optional && route.chosen(seed) == NONE && random.unit() < REDRAWN {
            seed = random.below(count) as u32;
        }
        seed
    }

    fn ruin(&mut self, seed: u32) {
        let (route, random, candidates) =
            (&mut self.route, &mut self.state.random, self.candidates);
        if route.schedule.is_some() {
            let near = [&seed].into_iter().chain(candidates.sides[0].of(seed));
            let centre = near
                .map(|&choice| route.chosen(choice))
                .find(|&city| city != NONE);
            route.focus_on(centre.filter(|_| random.unit() < FOCUSED), FOCUS_REACH);
        }
        self.waiting.clear();
        let (city, has_lacking) = (route.chosen(seed), route.lacking > 0);
        if city != NONE && random.unit() < KICKED {
            (self.blocks).kick(route, candidates, city, random, &mut self.scratch);
            (self.scratch.drain(..)).for_each(|end| self.waiting.take(route, end));
        } else {
            self.waiting.ruin(route, candidates, seed, random);
        }
        if self.has_optional || has_lacking {
            self.waiting.invite(route, candidates, seed, random);
        }
    }

    fn recreate(&mut self, seed: u32) {
        self.order_waiting();
        let mut optimism = 1.0;
        if self.has_optional {
            let random = &mut self.state.random;
            optimism = (OPTIMISM.start + (OPTIMISM.end - OPTIMISM.start) * random.unit()).exp();
            // A skipped seed may be the way to a cluster that pays as a whole.
            if self.waiting.former[seed as usize] == NONE && random.below(2) == 0 {
                self.insert(seed, NONE, FORCING_OPTIMISM, usize::MAX);
            }
        }
        let is_far = !self.state.is_warped && self.state.random.unit() < FAR_IF_LATE;
        let reach = if is_far { FAR_REACH } else { REACH };
        for at in 0..self.waiting.choices.len() {
            let choice = self.waiting.choices[at];
            self.insert(
                choice,
                self.waiting.former[choice as usize],
                optimism,
                reach,
            );
        }
        while self.has_optional && self.drop_unprofitable() {}
    }

    fn order_waiting(&mut self) {
        let (objective, random, choices) = (
            self.objective,
            &mut self.state.random,
            &mut self.waiting.choices,
        );
        random.shuffle(choices);
        if self.has_optional && random.below(2) == 0 {
            choices.sort_by_key(|&choice| -objective.prizes[objective.some_city(choice) as usize]);
        }
        if let Some(timing) = &objective.timing
            && random.unit() < NARROW_FIRST
        {
            let window = |choice: u32| timing.window(objective.some_city(choice));
            choices.sort_by_key(|&choice| window(choice).due - window(choice).opens);
        }
        if self.has_optional && random.unit() < COMPULSORY_FIRST {
            choices.sort_by_key(|&choice| !objective.is_compulsory[choice as usize]);
        }
    }

    fn drop_unprofitable(&mut self) -> bool {
        let mut has_dropped = false;
        for &choice in self.waiting.choices.iter().rev() {
            let city = self.route.chosen(choice);
            has_dropped |=
                city != NONE && drop_if_unprofitable(&mut self.route, &self.state.penalties, city);
        }
        has_dropped
    }
}

//! What lateness, prizes and the budget are worth in length. The search adjusts them as it goes.

use super::route::Totals;
use crate::rules::Objective;

/// A breach costs this many times its weight, so that no lateness or prize pays for one.
const HARDNESS: f64 = 65_536.0;
const STEPS_PER_ADJUSTMENT: u32 = 32;

/// What the price of lateness is to bring about.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Aim {
    /// A first route that is on time.
    OnTime,
    /// Routes that are on time about as often as not.
    Edge,
    /// Ever less lateness, where none is out of reach.
    LeastLate,
}

#[derive(Clone)]
pub(super) struct Penalties {
    /// For each tick of lateness.
    pub lateness: f64,
    /// For each step of prize.
    pub prize: f64,
    /// For each step of length above the budget.
    pub excess: f64,
    pub breach: f64,
    /// Whether the prices are so far apart that they rank routes as their scores do.
    pub is_strict: bool,
    /// The length of a usual leg, and how many ticks and how much prize go with one.
    pub leg: f64,
    tick: f64,
    usual_prize: f64,
    has_prizes: bool,
    /// Counts since the last adjustment.
    seen: u32,
    late: u32,
    over: u32,
}

impl Penalties {
    pub fn new(objective: &Objective, leg: f64, ticks_per_leg: f64) -> Self {
        let prized = objective.prizes.iter().filter(|&&prize| prize > 0);
        let usual_prize = prized.clone().sum::<i64>() as f64 / prized.count().max(1) as f64;
        let tick = leg / ticks_per_leg.max(1.0);
        Self {
            lateness: tick * if usual_prize > 0.0 { 32.0 } else { 4.0 },
            prize: leg / usual_prize.max(1.0) * if objective.has_budget() { 1.5 } else { 4.0 },
            excess: 0.5,
            breach: HARDNESS * objective.weights.breach as f64,
            leg,
            tick,
            usual_prize: usual_prize.max(1.0),
            has_prizes: usual_prize > 0.0,
            is_strict: false,
            seen: 0,
            late: 0,
            over: 0,
        }
    }

    /// Prices at which no length pays for a prize, no prize for lateness, and so on.
    pub fn strict(&self, objective: &Objective) -> Self {
        let (lowest, longest) = objective.weights.length_range;
        let least_prize = objective
            .prizes
            .iter()
            .filter(|&&prize| prize > 0)
            .min()
            .map_or(1.0, |&prize| prize as f64);
        let prize =
            (longest - lowest) as f64 / (least_prize / 64.0).max(objective.prize_quantum as f64);
        let lateness = 2.0 * prize * ((objective.most_prize + 1) * objective.prize_quantum) as f64;
        let excess = lateness * 1e19;
        Self {
            prize,
            lateness,
            excess,
            breach: excess * 1e19,
            is_strict: true,
            ..self.clone()
        }
    }

    /// The cost of a change in the edges' weights.
    #[inline(always)]
    pub fn of_weight(&self, objective: &Objective, change: i64) -> f64 {
        if !objective.weights.has_breaches {
            return change as f64;
        }
        let (halves, length) = objective.weights.split(change);
        length as f64 + self.breach / 2.0 * halves as f64
    }

    /// The cost of going from one route to another.
    #[inline(always)]
    pub fn of_change(&self, objective: &Objective, old: Totals, new: Totals) -> f64 {
        let excess = |totals: Totals| (totals.length - objective.budget).max(0);
        (new.length - old.length) as f64
            + self.breach * (new.breaches - old.breaches) as f64
            + self.lateness * (new.lateness - old.lateness) as f64
            + self.excess * (excess(new) - excess(old)) as f64
            - self.prize * (new.prize - old.prize) as f64
    }

    /// Notes the route after an iteration, and now and then moves each price towards keeping the
    /// search on the edge of its rule.
    pub fn observe(&mut self, objective: &Objective, totals: Totals, aim: Aim, progress: f64) {
        self.seen += 1;
        self.late += u32::from(totals.lateness > 0);
        self.over += u32::from(totals.length > objective.budget);
        if self.seen < STEPS_PER_ADJUSTMENT || self.is_strict {
            return;
        }
        let share = |count: u32| f64::from(count) / f64::from(self.seen);
        let (late, over) = (share(self.late), share(self.over));
        (self.seen, self.late, self.over) = (0, 0, 0);
        // While it is hot, a route must be able to give up a prize for a better one.
        let dearest_prize = self.leg / self.usual_prize * 8.0 * (1.0 + 30.0 * progress.powi(4));
        if self.has_prizes && objective.has_budget() {
            self.prize *= 1.0 + 0.01 * (0.5 - over);
        } else {
            self.prize *= if late < 1.0 { 1.05 } else { 0.99 };
        }
        self.prize = self.prize.clamp(1e-6 * dearest_prize, dearest_prize);
        if !self.has_prizes || aim == Aim::LeastLate {
            self.excess = (self.excess * (1.0 + 0.5 * (over - 0.3))).clamp(0.5, 1e9);
        }
        let (rise, dearest_tick) = match aim {
            Aim::OnTime => (1.0 + 0.2 * late, 1e4),
            Aim::Edge => (1.0 + 0.1 * (late - 0.4), 1e4),
            Aim::LeastLate => (1.1, 10.0 + 1e3 * progress.powi(4)),
        };
        self.lateness = (self.lateness * rise).clamp(0.02 * self.tick, dearest_tick * self.tick);
    }
}

//! The one place that decides how a user's costs become integers, and knows what that loses.
//!
//! Most costs need only a power of two and perhaps an origin (`plain`). Where that would round
//! real differences away, constants are taken off (`reduced`), the empty range below huge
//! stand-ins is closed up (`tiers`), and costs that no short tour can hold are capped (`refine`).
//! Each step either keeps the order of tours or makes them look shorter, so a bound in steps is a
//! bound on the user's costs.

mod amount;
mod plain;
mod reduced;
mod refine;
mod tiers;

pub use amount::{Entry, Length};
pub(super) use plain::Plain;
pub(super) use refine::refine;

use super::{Points, Shape};

/// No tour's length exceeds this in magnitude, so sums and differences of tours fit an `i64`.
const LENGTH_LIMIT: i64 = 1 << 58;
/// So many lengths of a float problem can be summed, if its shape asks for that.
const SUMMED_LENGTHS: i64 = 4096;
/// Small costs are multiplied by up to this, so that potentials can be fractions of them.
const FINEST_PRECISION: i64 = 128;
/// More than the relative error of the few float operations between a cost and its steps.
const FLOAT_ERROR: f64 = 8.0 * f64::EPSILON;
/// More than the relative error of a float length that is summed in pairs.
const SUM_ERROR: f64 = 1e-13;

/// The integers that a problem's costs may use, once its penalties have their share.
#[derive(Clone, Copy)]
pub(super) struct StepLimit {
    len: usize,
    /// How many times the spread of the costs a broken rule must cost never to pay.
    factor: i64,
    /// What no tour's length may exceed.
    longest: i64,
}

impl StepLimit {
    /// With all edges present, changing three edges brings in any required one. Avoiding a missing
    /// edge can take a whole new tour.
    fn new(len: usize, shape: &Shape, has_missing: bool, whole: bool) -> Self {
        let factor = match (has_missing, shape.required.is_empty()) {
            (true, _) => len as i64,
            (false, false) => 3,
            (false, true) => 0,
        };
        let longest = match shape.is_summed && !whole {
            true => i64::MAX / SUMMED_LENGTHS,
            false => LENGTH_LIMIT,
        };
        Self {
            len,
            factor,
            longest,
        }
    }

    /// The widest spread of steps that keeps every tour within its limit.
    fn widest(self) -> i64 {
        self.longest / self.len as i64 / (self.factor + 1) - 1
    }

    /// A scale for steps from `floor` to `ceiling` that loses nothing and takes nothing off.
    fn scale(self, unit: f64, (floor, ceiling): (i64, i64), least: Length) -> Scale {
        let (floor, ceiling) = (floor.min(0), ceiling.max(0));
        Scale {
            unit,
            floor,
            ceiling,
            penalty: self.factor * (ceiling - floor) + 1,
            is_identity: false,
            offset: match least {
                Length::Whole(_) => Length::Whole(0),
                Length::Real(_) => Length::Real(0.0),
            },
            tier: None,
            slack: 0,
            noise: 0.0,
            least,
        }
    }
}

/// The largest power of two that scales `spread` to at most `widest`. Powers of two keep whole
/// and dyadic costs exact.
pub(super) fn unit_for(spread: f64, widest: i64) -> f64 {
    if spread <= 0.0 {
        return 1.0;
    }
    let exponent = ((widest as f64).log2() - spread.log2() - 1e-9).floor();
    2f64.powi(exponent.min(1000.0) as i32)
}

/// How integer steps relate to the user's costs.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    /// Steps per unit of the user's.
    pub unit: f64,
    /// No ordinary edge costs less, and it is not positive.
    pub floor: i64,
    /// No ordinary edge costs more, and it is not negative.
    pub ceiling: i64,
    /// What a required edge earns and a missing edge costs.
    pub penalty: i64,
    /// Whether the steps of an ordinary edge are the user's own whole cost.
    pub is_identity: bool,
    /// What was taken off every route.
    offset: Length,
    /// A huge cost, and the steps that stand for it.
    tier: Option<(Length, i64)>,
    /// The most steps that rounding adds to a tour.
    slack: i64,
    /// The most that float arithmetic adds to a route, in the user's units.
    noise: f64,
    /// A length that no route is below, for the plain reason that no edge is cheaper.
    least: Length,
}

impl Scale {
    /// The scale for points that lie within `diameter`.
    pub(super) fn of_points(points: &Points, diameter: f64, shape: &Shape) -> Self {
        let whole = points.metric().is_integral();
        let limit = StepLimit::new(points.len() + usize::from(shape.open), shape, false, whole);
        let is_identity = whole && diameter < limit.widest().min(1 << 52) as f64;
        let unit = if is_identity {
            1.0
        } else {
            unit_for(diameter, limit.widest())
        };
        let least = if whole {
            Length::Whole(0)
        } else {
            Length::Real(0.0)
        };
        Self {
            is_identity,
            slack: if is_identity { 0 } else { limit.len as i64 },
            ..limit.scale(unit, (0, (diameter * unit).ceil() as i64), least)
        }
    }

    /// A length that no route is below, if no tour's ordinary edges sum to less than `steps`.
    pub(super) fn least_length(&self, steps: i64) -> Length {
        let (height, tier_steps) = self.tier.unwrap_or((self.offset, 0));
        let tiers = (steps + tier_steps / 2)
            .checked_div_euclid(tier_steps)
            .unwrap_or(0);
        let rest = steps - tiers * tier_steps - self.slack;
        match (self.offset, height, self.least) {
            (Length::Whole(offset), Length::Whole(height), Length::Whole(least)) => {
                let (rest, shift) = (i128::from(rest), amount::exponent(self.unit));
                let rounded_up = -(-rest << (-shift).max(0) >> shift.clamp(0, 127));
                Length::Whole((offset + i128::from(tiers) * height + rounded_up).max(least))
            }
            (Length::Real(offset), Length::Real(height), Length::Real(least)) => {
                let parts = [offset, tiers as f64 * height, rest as f64 / self.unit];
                let error = FLOAT_ERROR * parts.iter().map(|part| part.abs()).sum::<f64>();
                let bound = (parts.iter().sum::<f64>() - error - self.noise).max(least);
                Length::Real(bound - SUM_ERROR * bound.abs())
            }
            _ => unreachable!("a scale's lengths are all whole or all real"),
        }
    }
}

/// The power of two that `len` costs that range over `spread` can be multiplied by and still fit.
pub(super) fn precision(spread: i64, len: usize) -> i64 {
    let factor = LENGTH_LIMIT / (spread + 1).saturating_mul(len as i64);
    1 << factor.clamp(1, FINEST_PRECISION).ilog2()
}

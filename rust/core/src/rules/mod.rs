//! Routes with rules: what makes one route better than another, in integers.
//!
//! A route here is a list of distinct cities, which need not be all of them.

mod decode;
mod objective;
mod precedence;
mod timing;
mod weights;

pub use objective::{Objective, Rules, Score};
pub use precedence::circle;
pub use timing::TimeRules;
pub(crate) use timing::{NEVER, Timing};

/// Floats that differ by less than this share of their range rank as equal.
const RESOLUTION: f64 = 1e-9;
/// Up to so many cities, a limit is stretched by all that rounding could add to a sum, so that a
/// proof misses no route. Beyond, that much would let routes through that break it.
pub const MOST_PROVEN_CITIES: usize = 3_000;
/// No sum over a route exceeds this.
const SUM_LIMIT: i64 = 1 << 60;

/// Rounds an amount to a whole number of `quantum`s.
#[inline(always)]
fn quantised(amount: i64, quantum: i64) -> i64 {
    if quantum == 1 {
        amount
    } else {
        (amount + quantum / 2) / quantum
    }
}

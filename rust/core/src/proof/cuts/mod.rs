//! Inequalities that every tour obeys, and searches for those that a fractional solution breaks.

mod cut;
mod dominoes;
mod flows;
mod parity;
mod pool;
mod separation;
mod solution;
#[cfg(test)]
mod tests;
mod tighten;

pub(crate) use cut::bits;
pub use cut::{Cut, Mark};
pub use pool::Pool;
pub(crate) use separation::wide_sets;
pub use separation::{Violated, combs, subtours};
pub use solution::Solution;

/// Values that are nearer than this count as equal. It steers searches only: no proof rests on it.
pub(crate) const EPSILON: f64 = 1e-6;

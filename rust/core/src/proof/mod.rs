//! What can be proven of a problem: its optimum, or a bound on it.

mod bound;
pub mod subsets;

pub use bound::lower_bound;

//! A branch's linear programme: what goes to the solver, and what its answers prove.
//!
//! The solver works in floats on a few edges, and nothing that it says is trusted. Its duals only
//! serve as multipliers in a bound that is summed in integers over all edges.

mod cutting;
mod multipliers;
mod pricing;
mod programme;
mod row;
mod splits;
mod subproblem;

pub use programme::Sparse;
pub use splits::Split;
pub use subproblem::Subproblem;

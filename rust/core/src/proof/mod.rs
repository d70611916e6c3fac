//! What can be proven of a problem: its optimum, or a bound on it.

mod bound;
pub mod branching;
mod connectivity;
pub mod cuts;
pub mod hamiltonian;
mod probe;
pub mod relaxation;
pub mod subsets;

pub use bound::lower_bound;
pub use connectivity::{Obstacle, obstacle};
pub use probe::probe;

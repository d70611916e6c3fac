//! Lin-Kernighan search: descents, chains of kicks, and regions of a large tour in parallel.

mod chain;
mod descent;
mod kick;
mod moves;
mod patch;
mod regions;

pub use chain::Chain;
use descent::Descent;
pub use descent::{improve, local_optimum};

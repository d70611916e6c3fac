//! The strong searches: chained Lin-Kernighan and edge assembly crossover.
//!
//! They work on a [`Graph`], which is always symmetric and has its own numbering of nodes.

mod bound;
pub mod eax;
mod graph;
pub mod lk;
mod tour;

pub use bound::lower_bound;
pub use graph::{Graph, Sketch};

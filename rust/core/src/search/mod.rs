//! The strong searches: chained Lin-Kernighan and edge assembly crossover.
//!
//! They work on a [`Graph`], which has its own numbering of nodes.

pub mod eax;
pub(crate) mod graph;
pub mod ils;
pub mod lk;
mod tour;

pub use graph::{Graph, SparseGraph};

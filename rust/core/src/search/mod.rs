//! The strong searches: chained Lin-Kernighan and edge assembly crossover.
//!
//! They work on a [`Graph`], which has its own numbering of nodes. Routes with rules have a search
//! of their own, in [`ruled`].

pub mod eax;
pub(crate) mod graph;
pub mod ils;
pub mod lk;
pub mod ruled;
mod tour;

pub use graph::{Graph, SparseGraph};

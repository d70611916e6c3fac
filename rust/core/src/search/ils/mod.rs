//! Chained Lin-Kernighan: batches of kicks on one tour, in parallel.

mod chain;
mod patch;
mod regions;

pub use chain::Chain;

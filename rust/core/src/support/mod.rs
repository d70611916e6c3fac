//! Threads, randomness and small data structures that know nothing of costs.

pub(crate) mod bits;
pub(crate) mod control;
pub(crate) mod disjoint_sets;
pub(crate) mod links;
pub(crate) mod lists;
pub(crate) mod meter;
pub(crate) mod queue;
pub(crate) mod random;
pub(crate) mod ranking;
pub(crate) mod vectors;

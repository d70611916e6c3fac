//! New tours from old ones, or from random keys.
//!
//! Most functions here handle one tour and take their scratch space as an argument, so that a
//! caller can spread a population over threads.

pub mod adoption;
pub mod crossover;
pub mod draws;
pub mod keys;
pub mod mutation;
pub mod recombination;
pub mod selection;

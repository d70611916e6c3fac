//! Kernels of the bird swarm, the particle swarms, simulated annealing and the ant colony.
//!
//! A population is one row-major buffer of tours. Row `r` draws from `Random::stream(seed, r)`,
//! so no result depends on the number of threads.

pub mod adoption;
pub mod annealing;
pub mod ants;
pub mod bird_behaviour;
pub mod bird_moves;
pub mod common_runs;
pub mod descent;
pub mod entropy;
mod links;
pub mod nearby;
pub mod velocity;

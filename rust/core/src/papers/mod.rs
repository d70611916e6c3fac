//! The steps that belong to one published method each.
//!
//! A population is one row-major buffer of tours. Row `r` draws from `Random::stream(seed, r)`,
//! so no result depends on the number of threads.

pub mod annealing;
pub mod ants;
pub mod bird_behaviour;
mod bird_choice;
pub mod bird_moves;
pub mod bird_rest;
pub mod brainstorm;
pub mod common_runs;
pub mod entropy;
pub mod flock;
pub mod particle_descent;
pub mod sparrows;
pub mod velocity;

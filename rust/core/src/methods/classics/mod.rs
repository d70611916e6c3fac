//! Simulated annealing, the ant colony and the particle swarm.

pub mod annealing;
pub mod ants;
pub mod velocity;

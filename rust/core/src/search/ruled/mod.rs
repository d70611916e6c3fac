//! The searches for routes with rules: annealed ruin and recreate, and a beam that can prove.

mod annealer;
mod beam;
mod blocks;
mod candidates;
mod choices;
mod crossover;
mod penalties;
mod recreate;
mod route;
mod ruin;
mod schedule;
mod style;
#[cfg(test)]
mod tests;
mod walk;

pub use annealer::{Annealer, breed};
pub use beam::{Beam, Outcome, Width};
pub use candidates::Candidates;

//! The genetic algorithm with edge assembly crossover (Nagata and Kobayashi 2013).

mod blocks;
mod child;
mod cycles;
mod frequencies;
mod individual;
mod mating;
mod population;

pub use mating::Mating;
pub use population::Population;

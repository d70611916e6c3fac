//! Which cities are near each other.

pub(crate) mod cheapest;
pub mod kd_tree;
pub mod nearby;
pub mod neighbours;
mod queries;
pub(crate) mod scans;
pub(crate) mod surroundings;
#[cfg(test)]
mod tests;
mod unvisited;

pub use unvisited::Unvisited;

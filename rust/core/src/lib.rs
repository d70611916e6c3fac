//! The algorithms of tspmeta.
//!
//! Everything searches [`Costs`]: a closed tour over integer costs, into which open ends, required
//! edges and missing edges are already folded. Cities are `u32` indices and a tour is a
//! permutation of them. Callers check tours; the kernels assume that they are valid.

pub mod clustering;
pub mod construct;
pub mod costs;
pub mod methods;
pub mod moves;
pub mod networks;
#[cfg(test)]
mod polling_tests;
pub mod proof;
pub mod rules;
pub mod search;
pub mod spatial;
mod support;
pub mod tables;
pub mod variation;

pub use costs::Costs;
pub use spatial::neighbours::Neighbours;
pub use support::control::{Control, Workers};
pub use support::random::Random;

/// Marks an empty slot where a city could stand.
pub const NONE: u32 = u32::MAX;

/// The edges of a closed tour, in order.
pub fn edges(tour: &[u32]) -> impl Iterator<Item = (u32, u32)> + '_ {
    let closing = tour.last().copied().zip(tour.first().copied());
    tour.windows(2)
        .map(|pair| (pair[0], pair[1]))
        .chain(closing)
}

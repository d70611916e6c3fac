//! The algorithms of tspmeta.
//!
//! Everything searches [`Costs`]: a closed tour over integer costs, into which open ends, required
//! edges and missing edges are already folded. Cities are `u32` indices and a tour is a
//! permutation of them. Callers check tours; the kernels assume that they are valid.

pub mod construct;
mod control;
pub mod costs;
pub mod disjoint_sets;
pub mod exact;
pub mod neighbours;
pub mod operators;
mod random;
mod route;
pub mod search;
pub mod swarms;

pub use control::{Control, Workers};
pub use costs::Costs;
pub use neighbours::Neighbours;
pub use random::Random;

/// Marks an empty slot where a city could stand.
pub const NONE: u32 = u32::MAX;

/// The edges of a closed tour, in order.
pub fn edges(tour: &[u32]) -> impl Iterator<Item = (u32, u32)> + '_ {
    let closing = tour.last().copied().zip(tour.first().copied());
    tour.windows(2)
        .map(|pair| (pair[0], pair[1]))
        .chain(closing)
}

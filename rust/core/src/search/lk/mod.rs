//! Lin-Kernighan descents, and the kicks between them.

mod directed;
mod kick;
mod lin_kernighan;
mod moves;

pub(super) use kick::Aim;
pub(super) use lin_kernighan::{LinKernighan, descend};
pub use lin_kernighan::{improve, local_optimum, start_tour};

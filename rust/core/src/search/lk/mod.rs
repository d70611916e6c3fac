//! Lin-Kernighan descents, and the kicks between them.

mod descent;
mod directed;
mod kick;
mod moves;

pub(super) use descent::{Descent, descend};
pub use descent::{improve, local_optimum, start_tour};
pub(super) use kick::Aim;

//! Lin-Kernighan descents, and the kicks between them.

mod descent;
mod kick;
mod moves;

pub(super) use descent::Descent;
pub use descent::{improve, local_optimum};
pub(super) use kick::Aim;

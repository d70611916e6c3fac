//! Simple moves on a directed tour, and descents by them.

pub mod best_move;
pub mod descent;
pub(crate) mod metropolis;
pub mod or_opt;
pub(crate) mod route;
pub mod two_opt;

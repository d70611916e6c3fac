//! Simple moves on a directed tour, and descents by them.

pub mod best_move;
pub mod gains;
pub mod local_search;
pub(crate) mod metropolis;
pub mod or_opt;
pub mod priced_tour;
pub mod two_opt;

//! Every start tour.

mod assignment;
mod greedy;
mod nearest;
mod paths;

pub(crate) use assignment::Assignment;
pub use greedy::greedy_edge;
pub use nearest::nearest_neighbour;
pub(crate) use paths::Paths;

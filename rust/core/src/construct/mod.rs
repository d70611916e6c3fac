//! Every start tour.

mod assignment;
mod chains;
mod greedy;
mod insertion;
mod nearest;
mod one_pass;
mod patching;
mod paths;
mod random;
#[cfg(test)]
mod tests;

pub(crate) use assignment::Assignment;
pub use chains::Chains;
pub use greedy::greedy_edge;
pub(crate) use greedy::{greedy_in_order, greedy_in_turns};
pub use insertion::{cheapest_insertion, farthest_insertion};
pub use nearest::nearest_neighbour;
pub use one_pass::{follow_curve, scan_rows};
pub(crate) use patching::patched;
pub use random::random_tour;

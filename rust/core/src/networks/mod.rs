//! Shortest paths in a sparse network, between the nodes that a route stops at.

mod dijkstra;
mod network;
mod queue;

pub use dijkstra::{costs_between, walk};
pub use network::Network;

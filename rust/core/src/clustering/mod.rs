//! Clusters of points, keys or tours.

pub mod edge_distances;
pub mod k_means;
mod labels;
mod squares;
pub mod ward;
mod ward_distances;

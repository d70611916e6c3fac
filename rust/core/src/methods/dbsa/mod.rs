//! The discrete bird swarm algorithm (Lin, Zhong, Lin and Lin 2018).

pub mod behaviour;
mod choice;
pub mod entropy;
pub mod flock;
pub mod moves;
pub mod rest;

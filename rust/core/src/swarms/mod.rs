//! The kernels of the swarm and annealing methods.

//! An exact search for sets that less than two edges leave.
//!
//! The nodes join the source one by one, each after drawing a flow of two from it. The flow is
//! kept (Hao and Orlin 1994), and the source is next door, so most paths are short.

use super::{EPSILON, Solution};
use crate::support::meter;
use crate::{Control, NONE};

/// Sets of a connected solution's nodes whose edges out sum to less than `least`, with those sums.
/// If there is such a set, one is found. `None` if stopped.
pub fn thin_sets(
    solution: &Solution,
    least: f64,
    first: u32,
    control: &Control,
) -> Option<Vec<(f64, Vec<u32>)>> {
    let mut network = Network {
        solution,
        flows: vec![0.0; solution.edges().len()],
        is_source: vec![false; solution.len()],
        onward: vec![(NONE, NONE); solution.len()],
        reached: Vec::new(),
    };
    let (mut sets, mut searches) = (Vec::new(), 0);
    for sink in solution.nearest_first(first) {
        let mut drawn = if sink == first { least } else { 0.0 };
        while drawn < least {
            searches += 1;
            if searches % 8 == 0 {
                control.go_on()?;
            }
            let Some(source) = network.find_path(sink) else {
                sets.push((drawn, network.reached.clone()));
                break;
            };
            drawn += network.send(source, sink);
        }
        network.is_source[sink as usize] = true;
    }
    Some(sets)
}

struct Network<'a> {
    solution: &'a Solution,
    /// Along each edge, from its lower end.
    flows: Vec<f64>,
    is_source: Vec<bool>,
    /// For each reached node, the next one towards the sink and the edge to it.
    onward: Vec<(u32, u32)>,
    reached: Vec<u32>,
}

impl Network<'_> {
    fn residual(&self, from: u32, to: u32, edge: u32) -> f64 {
        let flow = self.flows[edge as usize];
        self.solution.edges()[edge as usize].2 - if from < to { flow } else { -flow }
    }

    /// Searches back from the sink, and returns the node of the source that it meets.
    fn find_path(&mut self, sink: u32) -> Option<u32> {
        for node in self.reached.drain(..) {
            self.onward[node as usize].0 = NONE;
        }
        self.reached.push(sink);
        self.onward[sink as usize].0 = sink;
        let mut next = 0;
        while let Some(&node) = self.reached.get(next) {
            next += 1;
            meter::count(1);
            for step in self.solution.steps(node) {
                if self.onward[step.to as usize].0 == NONE
                    && self.residual(step.to, node, step.edge) > EPSILON / 64.0
                {
                    self.onward[step.to as usize] = (node, step.edge);
                    self.reached.push(step.to);
                    if self.is_source[step.to as usize] {
                        return Some(step.to);
                    }
                }
            }
        }
        None
    }

    /// Sends all that fits along the path that was found, and returns how much that is.
    fn send(&mut self, source: u32, sink: u32) -> f64 {
        let onward = &self.onward;
        let path = std::iter::successors(Some(source), |&node| Some(onward[node as usize].0))
            .take_while(|&node| node != sink)
            .map(|node| (node, onward[node as usize].0, onward[node as usize].1));
        let rooms = path
            .clone()
            .map(|(from, to, edge)| self.residual(from, to, edge));
        let amount = rooms.fold(f64::INFINITY, f64::min);
        for (from, to, edge) in path {
            self.flows[edge as usize] += if from < to { amount } else { -amount };
        }
        amount
    }
}

//! Dijkstra's searches, each from one stop and no further than it must go.

use super::network::{Network, Step};
use super::queue::Queue;
use crate::Control;

const NODES_PER_POLL: usize = 1 << 14;
const NANOSECONDS_PER_NODE: usize = 50;

struct Search {
    distances: Vec<f64>,
    settled: Vec<u32>,
    queue: Queue,
}

impl Search {
    fn new(network: &Network) -> Self {
        Self {
            distances: vec![f64::INFINITY; network.nodes()],
            settled: Vec::new(),
            queue: Queue::default(),
        }
    }

    /// Settles nodes from `source` until `is_last` says so. `improved` hears of each step that
    /// shortens a path. `None` if stopped.
    fn run(
        &mut self,
        network: &Network,
        source: u32,
        mut is_last: impl FnMut(u32) -> bool,
        mut improved: impl FnMut(u32, &Step),
        control: &Control,
    ) -> Option<()> {
        self.forget(network);
        self.distances[source as usize] = 0.0;
        self.queue.push(0.0, source);
        while let Some((distance, node)) = self.queue.pop() {
            if distance > self.distances[node as usize] {
                continue;
            }
            self.settled.push(node);
            if self.settled.len().is_multiple_of(NODES_PER_POLL) {
                control.go_on()?;
            }
            if is_last(node) {
                break;
            }
            for step in network.steps.of(node) {
                let (onward, known) = (
                    distance + step.cost,
                    &mut self.distances[step.head as usize],
                );
                if onward < *known {
                    *known = onward;
                    self.queue.push(onward, step.head);
                    improved(node, step);
                }
            }
        }
        Some(())
    }

    /// Undoes the last search, in time that grows with it and not with the network.
    fn forget(&mut self, network: &Network) {
        if 16 * self.settled.len() > network.nodes() {
            self.distances.fill(f64::INFINITY);
        } else {
            for &node in &self.settled {
                let heads = network.steps.of(node).iter().map(|step| step.head);
                heads
                    .chain([node])
                    .for_each(|reached| self.distances[reached as usize] = f64::INFINITY);
            }
        }
        self.settled.clear();
        self.queue.clear();
    }
}

/// Fills a row-major matrix with the shortest paths between different `stops`; infinite where
/// there is none.
pub fn costs_between(network: &Network, stops: &[u32], matrix: &mut [f64], control: &Control) {
    let stops: Vec<u32> = stops
        .iter()
        .map(|&stop| network.places[stop as usize])
        .collect();
    let mut is_stop = vec![false; network.nodes()];
    stops.iter().for_each(|&stop| is_stop[stop as usize] = true);
    control.for_each(
        matrix.chunks_exact_mut(stops.len().max(1)).zip(&stops),
        NANOSECONDS_PER_NODE * network.nodes(),
        || Search::new(network),
        |search, (row, &source)| {
            let mut left = stops.len();
            let is_last = |node: u32| {
                left -= usize::from(is_stop[node as usize]);
                left == 0
            };
            search.run(network, source, is_last, |_, _| (), control);
            row.iter_mut()
                .zip(&stops)
                .for_each(|(cost, &stop)| *cost = search.distances[stop as usize]);
        },
    );
}

/// For each leg from one of `stops` to the next, the arcs of a shortest path; none if there is no
/// path.
pub fn walk(network: &Network, stops: &[u32], control: &Control) -> Vec<Vec<u32>> {
    let mut legs = vec![Vec::new(); stops.len().saturating_sub(1)];
    control.for_each(
        legs.iter_mut().zip(stops.windows(2)),
        NANOSECONDS_PER_NODE * network.nodes() / stops.len().max(1),
        || (Search::new(network), vec![(0, 0); network.nodes()]),
        |(search, came_by), (arcs, ends)| {
            let [source, mut node] = [ends[0], ends[1]].map(|stop| network.places[stop as usize]);
            let note = |from: u32, step: &Step| came_by[step.head as usize] = (from, step.arc);
            search.run(network, source, |settled| settled == node, note, control);
            while node != source && search.distances[node as usize].is_finite() {
                let arc;
                (node, arc) = came_by[node as usize];
                arcs.push(arc);
            }
            arcs.reverse();
        },
    );
    legs
}

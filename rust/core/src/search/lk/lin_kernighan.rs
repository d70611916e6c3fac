//! A tour that Lin-Kernighan moves improve, from a queue of active nodes, with an undo log.

use super::directed::DirectedSearch;
use super::moves::{Links, MoveSearch};
use crate::search::graph::{FIXED, Graph};
use crate::search::tour::{Cuts, Order, Tour, TwoLevelTour, UndoLog};
use crate::support::links::{Link, holds};
use crate::support::queue::Queue;
use crate::{Control, NONE, Random};

/// Below this an array's cheaper reading makes up for its dearer moves.
const FEWEST_TWO_LEVEL_NODES: usize = 20_000;

/// A tour under improvement.
#[derive(Default)]
pub(in crate::search) struct LinKernighan<T = Tour> {
    pub(in crate::search) tour: T,
    pub(in crate::search) links: Vec<Links>,
    pub(in crate::search) cuts: Cuts,
    /// The links of the last accepted tour, if there are kicks. No move starts at an edge that it
    /// holds, since the search has already failed there.
    pub(in crate::search) accepted: Vec<Links>,
    /// The nodes whose links may differ from `accepted`.
    touched: Vec<u32>,
    log: UndoLog,
    queue: Queue,
    moves: MoveSearch,
    directed_moves: DirectedSearch,
}

/// The tour of nodes that a descent from every node reaches, or as far as it gets if stopped.
pub fn local_optimum(graph: &Graph, order: Vec<u32>, control: &Control) -> Vec<u32> {
    descend(graph, order, |_, _| true, false, control)
}

/// The tour of nodes that the search with this `number` should start from.
pub fn start_tour(
    graph: &Graph,
    number: usize,
    random: &mut Random,
    control: &Control,
) -> Vec<u32> {
    let unguided = if graph.is_directed() {
        number % 4 == 3
    } else {
        number % 2 == 1
    };
    match graph.guide().filter(|_| !unguided) {
        Some(guide) => {
            let rough = guide.rough_tour(number, random, control);
            graph.nodes(&guide.cities(&local_optimum(guide, rough, control)))
        }
        None => graph.rough_tour(number, random, control),
    }
}

/// Improves a tour of the problem's cities; given a `parent`, only from edges that it lacks.
pub fn improve(graph: &Graph, cities: &mut [u32], parent: Option<&[u32]>, control: &Control) {
    let parent = parent.map(|parent| Tour::new(graph.nodes(parent)));
    let is_new = |node: u32, own: Link| {
        let inherited = |[a, b]: Link| own == [a, b] || (own == [b, a] && !graph.is_directed());
        !(parent.as_ref()).is_some_and(|parent| inherited(parent.neighbours(node)))
    };
    let improved = graph.cities(&descend(graph, graph.nodes(cities), is_new, false, control));
    // With rounded distances, gathering duplicate points can lengthen a tour.
    let costs = &graph.layout().original;
    if graph.len() >= cities.len() || costs.tour_length(&improved) <= costs.tour_length(cities) {
        cities.copy_from_slice(&improved);
    }
}

/// Descends from the nodes for which `is_active` holds, given their neighbours. A shallow descent
/// takes a quarter of the time and leaves five times the excess.
pub(in crate::search) fn descend(
    graph: &Graph,
    order: Vec<u32>,
    is_active: impl Fn(u32, Link) -> bool,
    is_shallow: bool,
    control: &Control,
) -> Vec<u32> {
    if graph.len() < FEWEST_TWO_LEVEL_NODES || graph.is_directed() {
        let mut descent = LinKernighan::<Tour>::new(graph, order);
        descent.finish(graph, is_active, is_shallow, control);
        descent.tour.to_vec()
    } else {
        let mut descent = LinKernighan::<TwoLevelTour>::new(graph, order);
        descent.finish(graph, is_active, is_shallow, control);
        descent.tour.to_vec()
    }
}

impl<T: Order> LinKernighan<T> {
    /// Starts on a tour of nodes, with none of them active and no tour accepted.
    pub(in crate::search) fn new(graph: &Graph, order: Vec<u32>) -> Self {
        let unlinked = Links {
            to: [NONE; 2],
            cost: [0; 2],
        };
        let mut links = vec![unlinked; order.len()];
        crate::edges(&order).for_each(|(a, b)| {
            let cost = graph.cost(a, b);
            (links[a as usize].to[1], links[a as usize].cost[1]) = (b, cost);
            (links[b as usize].to[0], links[b as usize].cost[0]) = (a, cost);
        });
        let mut queue = Queue::default();
        queue.reset(order.len());
        Self {
            links,
            queue,
            tour: T::new(order),
            ..Self::default()
        }
    }

    /// Descends from the nodes for which `is_active` holds, and returns the gain.
    pub(in crate::search) fn finish(
        &mut self,
        graph: &Graph,
        is_active: impl Fn(u32, Link) -> bool,
        is_shallow: bool,
        control: &Control,
    ) -> i64 {
        // Edges that are dearer than every candidate hold most of the gain, so they go first.
        let is_far = |node: u32, links: &Links| {
            let exceeds = |side: usize| {
                graph
                    .arcs(node, side)
                    .last()
                    .is_some_and(|arc| links.cost[side] > arc.cost)
            };
            exceeds(0) || exceeds(1)
        };
        for only_far in [true, false] {
            for (links, node) in self.links.iter().zip(0..) {
                if (!only_far || is_far(node, links)) && is_active(node, links.to) {
                    self.queue.push(node);
                }
            }
        }
        self.moves.is_shallow = is_shallow;
        self.drain_queue(graph, control)
    }

    /// Empties the queue, unless stopped, and returns the gain.
    pub(in crate::search) fn drain_queue(&mut self, graph: &Graph, control: &Control) -> i64 {
        let mut total = 0;
        while let Some(node) = self.queue.next(control) {
            for side in 0..2 {
                let Links { to, cost } = self.links[node as usize];
                if cost[side] == FIXED
                    || self
                        .accepted
                        .get(node as usize)
                        .is_some_and(|links| holds(links.to, side, to[side], !graph.is_directed()))
                {
                    continue;
                }
                let (tour, links) = (&self.tour, &mut self.links);
                let found = if graph.is_directed() {
                    self.directed_moves.find(graph, tour, links, node, side)
                } else {
                    self.moves.find(graph, tour, links, node, side)
                };
                if let Some((walk, gain)) = found {
                    self.cuts.clear();
                    self.cuts.exchange(&self.tour, walk);
                    let real_gain = self.apply_cuts(graph);
                    debug_assert_eq!(gain, real_gain);
                    total += gain;
                    break;
                }
            }
            if self.accepted.is_empty() {
                self.log.clear();
                self.touched.clear();
            }
        }
        total
    }

    /// Makes the exchange in `cuts`, activates its ends, and returns its gain.
    pub(in crate::search) fn apply_cuts(&mut self, graph: &Graph) -> i64 {
        self.cuts.sort();
        let mut doubled_gain = 0;
        let first_touched = self.touched.len();
        for end in 0..2 * self.cuts.len() as u32 {
            let (node, lost) = (
                self.cuts.node(&self.tour, end),
                self.cuts.node(&self.tour, end ^ 1),
            );
            let links = &mut self.links[node as usize];
            let side = usize::from(links.to[0] != lost);
            links.to[side] = NONE;
            doubled_gain += links.cost[side];
            self.touched.push(node);
        }
        for end in 0..2 * self.cuts.len() as u32 {
            let nodes = &self.touched[first_touched..];
            let (node, won) = (nodes[end as usize], nodes[self.cuts.mate(end) as usize]);
            let links = &mut self.links[node as usize];
            let is_tail = end % 2 == 0;
            let side = usize::from(if graph.is_directed() {
                is_tail
            } else {
                links.to[0] != NONE
            });
            let (from, to) = if is_tail { (node, won) } else { (won, node) };
            (links.to[side], links.cost[side]) = (won, graph.cost(from, to));
            doubled_gain -= links.cost[side];
            self.queue.push(node);
        }
        self.tour.rearrange(&self.cuts, &mut self.log);
        doubled_gain / 2
    }
}

impl LinKernighan {
    /// Keeps the changes since the last accepted tour.
    pub(in crate::search) fn accept(&mut self) {
        self.log.clear();
        for node in self.touched.drain(..) {
            self.accepted[node as usize] = self.links[node as usize];
        }
    }

    /// Returns to the last accepted tour.
    pub(in crate::search) fn reject(&mut self) {
        self.tour.undo(&mut self.log);
        for node in self.touched.drain(..) {
            self.links[node as usize] = self.accepted[node as usize];
        }
    }
}

//! A tour that Lin-Kernighan moves improve, from a queue of active nodes, with an undo log.

use std::collections::VecDeque;

use super::moves::{Links, MoveSearch};
use crate::search::cuts::Cuts;
use crate::search::graph::{FIXED, Graph};
use crate::search::tour::{Tour, UndoLog};
use crate::{Control, NONE};

/// A tour under improvement. Its buffers are reused from one tour to the next.
#[derive(Default)]
pub struct Descent {
    pub(super) tour: Tour,
    pub(super) links: Vec<Links>,
    pub(super) cuts: Cuts,
    /// The links of the last accepted tour. No move starts at an edge that it holds, since the
    /// search has already failed there.
    accepted: Vec<Links>,
    /// The nodes whose links may differ from `accepted`.
    touched: Vec<u32>,
    log: UndoLog,
    queue: VecDeque<u32>,
    queued: Vec<bool>,
    moves: MoveSearch,
    searches: usize,
}

impl Descent {
    /// Starts on a tour of nodes, with none of them active.
    pub fn load(&mut self, graph: &Graph, order: Vec<u32>) {
        self.links.resize(order.len(), Links::default());
        for (a, b) in crate::edges(&order) {
            let cost = graph.cost(a, b);
            (self.links[a as usize].to[1], self.links[a as usize].cost[1]) = (b, cost);
            (self.links[b as usize].to[0], self.links[b as usize].cost[0]) = (a, cost);
        }
        self.accepted.clear();
        self.accepted.resize(
            order.len(),
            Links {
                to: [NONE; 2],
                cost: [0; 2],
            },
        );
        self.queued.clear();
        self.queued.resize(order.len(), false);
        self.queue.clear();
        self.tour = Tour::new(order);
    }

    /// The tour's nodes.
    pub fn order(&self) -> &[u32] {
        self.tour.order()
    }

    /// Queues a node as the start of moves.
    #[inline]
    pub fn activate(&mut self, node: u32) {
        if !std::mem::replace(&mut self.queued[node as usize], true) {
            self.queue.push_back(node);
        }
    }

    /// Queues every node.
    pub fn activate_all(&mut self) {
        (0..self.tour.len() as u32).for_each(|node| self.activate(node));
    }

    /// Improves a tour of the problem's cities; given a `parent`, only from edges that it lacks.
    pub fn improve(
        &mut self,
        graph: &Graph,
        cities: &mut [u32],
        parent: Option<&[u32]>,
        control: &Control,
    ) {
        self.load(graph, graph.nodes(cities));
        match parent {
            Some(parent) => self.activate_changes(&Tour::new(graph.nodes(parent))),
            None => self.activate_all(),
        }
        self.drain_queue(graph, false, control);
        let improved = graph.cities(self.order());
        // With rounded distances, gathering duplicate points can lengthen a tour.
        let costs = &graph.layout().original;
        if graph.len() >= cities.len() || costs.tour_length(&improved) <= costs.tour_length(cities)
        {
            cities.copy_from_slice(&improved);
        }
    }

    fn activate_changes(&mut self, parent: &Tour) {
        for node in 0..self.tour.len() as u32 {
            let [a, b] = parent.neighbours(node);
            if ![[a, b], [b, a]].contains(&self.links[node as usize].to) {
                self.activate(node);
            }
        }
    }

    /// Improves the tour until no node is active, accepts it, and returns the gain.
    pub fn descend(&mut self, graph: &Graph, control: &Control) -> i64 {
        let gain = self.drain_queue(graph, false, control);
        self.accepted.copy_from_slice(&self.links);
        gain
    }

    /// Empties the queue, unless stopped, and returns the gain.
    pub(super) fn drain_queue(&mut self, graph: &Graph, undoable: bool, control: &Control) -> i64 {
        let mut total = 0;
        while let Some(node) = self.queue.pop_front() {
            self.queued[node as usize] = false;
            self.searches += 1;
            if self.searches.is_multiple_of(128) && control.stopped() {
                break;
            }
            for side in 0..2 {
                let Links { to, cost } = self.links[node as usize];
                if cost[side] == FIXED || self.accepted[node as usize].to.contains(&to[side]) {
                    continue;
                }
                if let Some((walk, gain)) =
                    self.moves
                        .find(graph, &self.tour, &mut self.links, node, side)
                {
                    self.cuts.clear();
                    self.cuts.exchange(&self.tour, walk);
                    let real_gain = self.apply_cuts(graph);
                    debug_assert_eq!(gain, real_gain);
                    total += gain;
                    break;
                }
            }
            if !undoable {
                self.log.clear();
                self.touched.clear();
            }
        }
        total
    }

    /// Makes the exchange in `cuts`, activates its ends, and returns its gain.
    pub(super) fn apply_cuts(&mut self, graph: &Graph) -> i64 {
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
            let side = usize::from(links.to[0] != NONE);
            (links.to[side], links.cost[side]) = (won, graph.cost(node, won));
            doubled_gain -= links.cost[side];
            self.activate(node);
        }
        self.tour.rearrange(&self.cuts, &mut self.log);
        doubled_gain / 2
    }

    /// Keeps the changes since the last accepted tour.
    pub(super) fn accept(&mut self) {
        self.log.clear();
        for node in self.touched.drain(..) {
            self.accepted[node as usize] = self.links[node as usize];
        }
    }

    /// Returns to the last accepted tour.
    pub(super) fn reject(&mut self) {
        self.tour.undo(&mut self.log);
        for node in self.touched.drain(..) {
            self.links[node as usize] = self.accepted[node as usize];
        }
    }
}

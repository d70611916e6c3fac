//! Searches for edges by cost and then by index, so that no result depends on a tree's shape.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::mem::replace;

use super::kd_tree::{KdTree, Node};
use crate::{Control, Costs, NONE};

/// The most cities that a scan searches sooner than a spatial index is built.
const SCANNED_CITIES: usize = 64;

/// An edge's cost and the city that it leads to, which is the order of edges.
pub type Edge = (i64, u32);

/// Comes after every edge.
pub const NO_EDGE: Edge = (i64::MAX, NONE);

/// A spatial index over all points.
pub struct PointIndex {
    tree: KdTree,
    /// Each point's slot in the tree.
    slots: Vec<u32>,
    /// The lowest city below each node. It spares a search from visiting every tie.
    lowest: Vec<u32>,
}

impl PointIndex {
    /// `None` if the costs are better scanned.
    pub fn new(costs: &Costs, control: &Control) -> Option<Self> {
        let points = costs.points().filter(|_| costs.len() > SCANNED_CITIES)?;
        let tree = KdTree::new(points, (0..points.len() as u32).collect(), control);
        let (mut slots, mut lowest) = (vec![0; points.len()], vec![NONE; tree.node_count()]);
        (tree.order().iter().zip(0..)).for_each(|(&city, slot)| slots[city as usize] = slot);
        for leaf in tree.leaves() {
            note_lowest(&mut lowest, &tree, leaf, |_| true);
        }
        Some(Self {
            tree,
            slots,
            lowest,
        })
    }

    /// The points, with near ones close together.
    pub fn order(&self) -> &[u32] {
        self.tree.order()
    }
}

/// Finds the lowest member of a leaf, and of the nodes above it.
fn note_lowest(lowest: &mut [u32], tree: &KdTree, leaf: Node, is_member: impl Fn(u32) -> bool) {
    let cities = tree.order()[leaf.start..leaf.end].iter().copied();
    let (mut node, mut city) = (leaf.id, cities.filter(|&city| is_member(city)).min());
    while node > 0 && lowest[node] != city.unwrap_or(NONE) {
        lowest[node] = city.unwrap_or(NONE);
        city = Some(lowest[node].min(lowest[node ^ 1]));
        node /= 2;
    }
}

/// Offers `visit` each edge out of `city` that comes before `bar`, in any order. It answers with
/// the bar for the rest of the search.
#[inline]
pub fn search(
    costs: &Costs,
    index: Option<&PointIndex>,
    city: u32,
    bar: Edge,
    visit: impl FnMut(Edge) -> Edge,
) {
    let index = index.map(|index| (index, &index.lowest[..]));
    search_among(costs, index, city, bar, |_| true, visit);
}

#[inline]
fn search_among(
    costs: &Costs,
    index: Option<(&PointIndex, &[u32])>,
    city: u32,
    bar: Edge,
    is_member: impl Fn(u32) -> bool,
    visit: impl FnMut(Edge) -> Edge,
) {
    let mut sieve = Sieve {
        costs,
        city,
        bar,
        is_member,
        visit,
    };
    match index.filter(|_| city < costs.located()) {
        None => (0..costs.len() as u32).for_each(|other| sieve.offer(other)),
        Some((index, lowest)) => {
            (costs.shortcuts(city).cities()).for_each(|other| sieve.offer(other));
            match *index.tree.at(index.slots[city as usize] as usize) {
                // A known length lets the compiler unroll the loops over the axes.
                [x, y] => sieve.offer_near(&index.tree, lowest, [x, y]),
                ref centre => sieve.offer_near(&index.tree, lowest, centre),
            }
        }
    }
}

struct Sieve<'a, M, V> {
    costs: &'a Costs,
    city: u32,
    bar: Edge,
    is_member: M,
    visit: V,
}

impl<M: Fn(u32) -> bool, V: FnMut(Edge) -> Edge> Sieve<'_, M, V> {
    #[inline(always)]
    fn offer(&mut self, other: u32) {
        if other != self.city && (self.is_member)(other) {
            let edge = (self.costs.get(self.city, other), other);
            if edge < self.bar {
                self.bar = (self.visit)(edge);
            }
        }
    }

    /// Offers the points of the tree, best node first. Depth first could meet every tie in turn.
    fn offer_near(&mut self, tree: &KdTree, lowest: &[u32], centre: impl AsRef<[f64]>) {
        let (costs, centre) = (self.costs, centre.as_ref());
        let shortcuts = costs.shortcuts(self.city);
        let first_edge = |node: Node| match lowest[node.id] {
            NONE => (NO_EDGE, node),
            city => (
                (costs.least_cost(tree.separation(centre, node)), city),
                node,
            ),
        };
        let mut waiting = BinaryHeap::with_capacity(32);
        let mut next = Some(first_edge(tree.root()));
        while let Some((_, node)) = next.filter(|&(edge, _)| edge < self.bar) {
            if let Some(children) = node.children() {
                let [left, right] = children.map(first_edge);
                let (near, far) = if left.0 < right.0 {
                    (left, right)
                } else {
                    (right, left)
                };
                if far.0 < self.bar {
                    waiting.push(Reverse(far));
                }
                next = Some(match waiting.peek_mut() {
                    Some(mut first) if first.0.0 < near.0 => replace(&mut first.0, near),
                    _ => near,
                });
                continue;
            }
            for slot in node.start..node.end {
                let (other, gap) = (
                    tree.order()[slot],
                    tree.norm().between(centre, tree.at(slot)),
                );
                if (costs.least_cost(gap), other) < self.bar && !shortcuts.contains(other) {
                    self.offer(other);
                }
            }
            next = waiting.pop().map(|Reverse(entry)| entry);
        }
    }
}

/// The cities that a tour has yet to reach.
pub struct Remaining<'a> {
    index: Option<&'a PointIndex>,
    lowest: Vec<u32>,
    is_left: Vec<bool>,
}

impl<'a> Remaining<'a> {
    /// All of `cities` cities.
    pub fn new(cities: usize, index: Option<&'a PointIndex>) -> Self {
        Self {
            index,
            lowest: index.map(|index| index.lowest.clone()).unwrap_or_default(),
            is_left: vec![true; cities],
        }
    }

    /// Whether `city` is one of them.
    #[inline]
    pub fn contains(&self, city: u32) -> bool {
        self.is_left[city as usize]
    }

    /// Takes `city` out.
    pub fn remove(&mut self, city: u32) {
        self.is_left[city as usize] = false;
        let Some(index) = self.index else { return };
        let Some(&slot) = index.slots.get(city as usize) else {
            return;
        };
        let mut leaf = index.tree.root();
        while let Some([left, right]) = leaf.children() {
            leaf = if (slot as usize) < left.end {
                left
            } else {
                right
            };
        }
        note_lowest(&mut self.lowest, &index.tree, leaf, |city| {
            self.is_left[city as usize]
        });
    }

    /// The one that is cheapest to reach from `city`, or [`NONE`].
    pub fn nearest(&self, costs: &Costs, city: u32) -> u32 {
        let (index, mut nearest) = (self.index.map(|index| (index, &self.lowest[..])), NONE);
        let is_left = |other| self.contains(other);
        search_among(costs, index, city, NO_EDGE, is_left, |edge| {
            nearest = edge.1;
            edge
        });
        nearest
    }
}

//! A k-d tree in any dimension. It splits by count, so ties and duplicates keep it balanced.

use crate::Control;
use crate::costs::{Norm, Points};

/// The most points in a leaf.
pub const LEAF_POINTS: usize = 8;

/// A balanced tree over some points. Node `i` has the children `2i` and `2i + 1`; the root is 1.
pub struct KdTree {
    norm: Norm,
    dimension: usize,
    /// The points, with every node's in one run.
    order: Vec<u32>,
    /// Their coordinates, in that order.
    coordinates: Vec<f64>,
    /// Each node's lowest corner, then its highest.
    boxes: Vec<f64>,
}

/// A node and the run of [`KdTree::order`] below it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Node {
    /// The node's number.
    pub id: usize,
    /// The first slot below it.
    pub start: usize,
    /// One past the last slot.
    pub end: usize,
}

impl Node {
    /// `None` at a leaf.
    #[inline(always)]
    pub fn children(self) -> Option<[Self; 2]> {
        let middle = (self.start + self.end) / 2;
        (self.end - self.start > LEAF_POINTS).then_some([
            Self {
                id: 2 * self.id,
                start: self.start,
                end: middle,
            },
            Self {
                id: 2 * self.id + 1,
                start: middle,
                end: self.end,
            },
        ])
    }
}

/// A branch-and-bound search around one point.
pub trait Query {
    /// Whether a node that is `separation` away, in the tree's norm, may hold something useful.
    fn wants(&self, node: Node, separation: f64) -> bool;
    /// Offers a whole leaf. If it is not taken, its points are offered one by one.
    #[inline(always)]
    fn takes_whole(&mut self, _leaf: Node, _separation: f64) -> bool {
        false
    }
    /// Offers the point in `slot`.
    fn visit(&mut self, slot: usize, separation: f64);
}

impl KdTree {
    /// A tree over `members` of `points`. If stopped it is valid but slow.
    pub fn new(points: &Points, mut members: Vec<u32>, control: &Control) -> Self {
        let dimension = points.dimension();
        let mut keyed: Vec<_> = members.iter().map(|&point| (0.0, point)).collect();
        let mut parts = vec![(
            Node {
                id: 1,
                start: 0,
                end: members.len(),
            },
            &mut keyed[..],
        )];
        while parts.first().is_some_and(|(_, part)| part.len() > 4096) && !control.stopped() {
            let halves = parts
                .into_iter()
                .take_while(|_| !control.stopped())
                .filter_map(|(node, part)| split(points, node, part, &mut Vec::new()));
            parts = halves.flatten().collect();
        }
        control.for_each(
            parts.into_iter(),
            1_000_000,
            <(Vec<_>, Vec<_>)>::default,
            |(pending, extents), part| {
                pending.push(part);
                while let Some((node, part)) = pending.pop() {
                    pending.extend(split(points, node, part, extents).into_iter().flatten());
                }
            },
        );
        members
            .iter_mut()
            .zip(keyed)
            .for_each(|(member, (_, point))| *member = point);
        let nodes = 2 * members.len().div_ceil(LEAF_POINTS).next_power_of_two();
        let mut tree = Self {
            norm: points.metric().norm(),
            dimension,
            coordinates: members
                .iter()
                .flat_map(|&point| points.at(point))
                .copied()
                .collect(),
            order: members,
            boxes: vec![0.0; nodes * 2 * dimension],
        };
        tree.fit_boxes(tree.root());
        tree
    }

    /// Renumbers the points so that point `i` is the one in slot `i`.
    pub fn forget_order(&mut self) {
        self.order
            .iter_mut()
            .zip(0..)
            .for_each(|(point, slot)| *point = slot);
    }

    fn fit_boxes(&mut self, node: Node) {
        node.children()
            .into_iter()
            .flatten()
            .for_each(|child| self.fit_boxes(child));
        for axis in 0..self.dimension {
            let widen = |(low, high): (f64, f64), (a, b)| (low.min(a), high.max(b));
            let empty = (f64::INFINITY, f64::NEG_INFINITY);
            let (low, high) = match node.children() {
                Some(children) => (children.iter().map(|&child| self.corners(child)))
                    .map(|(low, high)| (low[axis], high[axis]))
                    .fold(empty, widen),
                None => (node.start..node.end)
                    .map(|slot| (self.at(slot)[axis], self.at(slot)[axis]))
                    .fold(empty, widen),
            };
            self.boxes[2 * node.id * self.dimension + axis] = low;
            self.boxes[(2 * node.id + 1) * self.dimension + axis] = high;
        }
    }

    /// The node above all points.
    pub fn root(&self) -> Node {
        Node {
            id: 1,
            start: 0,
            end: self.order.len(),
        }
    }

    /// The leaves, in order.
    pub fn leaves(&self) -> Vec<Node> {
        let (mut leaves, mut pending) = (Vec::new(), vec![self.root()]);
        while let Some(node) = pending.pop() {
            match node.children() {
                Some([left, right]) => pending.extend([right, left]),
                None => leaves.push(node),
            }
        }
        leaves
    }

    /// The number of coordinates.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// How differences along the axes combine into a separation.
    pub fn norm(&self) -> Norm {
        self.norm
    }

    /// A bound on the nodes' numbers.
    pub fn node_count(&self) -> usize {
        self.boxes.len() / (2 * self.dimension)
    }

    /// The point in each slot. Points near in this order are near in space.
    pub fn order(&self) -> &[u32] {
        &self.order
    }

    /// The coordinates of the point in `slot`.
    #[inline(always)]
    pub fn at(&self, slot: usize) -> &[f64] {
        &self.coordinates[slot * self.dimension..][..self.dimension]
    }

    /// The lowest and highest corner of a node's box.
    #[inline(always)]
    pub fn corners(&self, node: Node) -> (&[f64], &[f64]) {
        self.boxes[2 * node.id * self.dimension..][..2 * self.dimension].split_at(self.dimension)
    }

    /// How far a place is from a node's box.
    #[inline(always)]
    pub(super) fn separation(&self, centre: &[f64], node: Node) -> f64 {
        let (low, high) = self.corners(node);
        let outside = |axis: usize| {
            let (below, above) = (low[axis] - centre[axis], centre[axis] - high[axis]);
            let gap = if below > above { below } else { above };
            if gap > 0.0 { gap } else { 0.0 }
        };
        (0..centre.len()).fold(0.0, |total, axis| self.norm.add(total, outside(axis)))
    }

    /// Runs `query` around the point in `slot`, near nodes first. The point itself is offered too.
    pub fn search(&self, slot: usize, query: &mut impl Query) {
        self.search_around(self.at(slot), slot, query);
    }

    /// Runs `query` around a place in the box of the leaf that holds the slot `home`.
    pub fn search_around(&self, centre: &[f64], home: usize, query: &mut impl Query) {
        match *centre {
            // A known length lets the compiler unroll the loops over the axes.
            [x, y] => self.descend(self.root(), 0.0, home, [x, y], query),
            [x, y, z] => self.descend(self.root(), 0.0, home, [x, y, z], query),
            _ => self.descend(self.root(), 0.0, home, centre, query),
        }
    }

    fn descend<C: AsRef<[f64]> + Copy>(
        &self,
        node: Node,
        gap: f64,
        home: usize,
        centre: C,
        query: &mut impl Query,
    ) {
        let Some([mut near, mut far]) = node.children() else {
            if query.takes_whole(node, gap) {
                return;
            }
            for slot in node.start..node.end {
                query.visit(slot, self.norm.between(centre.as_ref(), self.at(slot)));
            }
            return;
        };
        let (mut near_gap, mut far_gap) = (
            self.separation(centre.as_ref(), near),
            self.separation(centre.as_ref(), far),
        );
        if far_gap < near_gap || (far_gap == near_gap && home >= far.start) {
            (near, far, near_gap, far_gap) = (far, near, far_gap, near_gap);
        }
        if query.wants(near, near_gap) {
            self.descend(near, near_gap, home, centre, query);
        }
        if query.wants(far, far_gap) {
            self.descend(far, far_gap, home, centre, query);
        }
    }
}

type Part<'a> = (Node, &'a mut [(f64, u32)]);

/// Halves a node's points along their widest axis.
fn split<'a>(
    points: &Points,
    node: Node,
    part: &'a mut [(f64, u32)],
    extents: &mut Vec<(f64, f64)>,
) -> Option<[Part<'a>; 2]> {
    let [left, right] = node.children()?;
    let sample = part
        .iter()
        .step_by(part.len() / 64 + 1)
        .map(|&(_, point)| point);
    points.extents(sample, extents);
    let widths = extents.iter().map(|(low, high)| high - low).enumerate();
    let (axis, _) = widths.max_by(|a, b| a.1.total_cmp(&b.1))?;
    part.iter_mut()
        .for_each(|(key, point)| *key = points.at(*point)[axis]);
    let middle = left.end - left.start;
    part.select_nth_unstable_by(middle, |a, b| a.0.total_cmp(&b.0));
    let (low, high) = part.split_at_mut(middle);
    Some([(left, low), (right, high)])
}

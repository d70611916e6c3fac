//! Each point's nearest neighbours and its nearest in each octant, found for a whole leaf at once.
//!
//! The points of a leaf share a pool of the leaves around it, which vector instructions search
//! without branches. Only what the pool cannot vouch for is asked of the tree. Distances in the
//! pool have 15 bits, so near ties may fall either way.

use super::kd_tree::{KdTree, LEAF_POINTS, Node, Query};
use crate::NONE;
use crate::costs::Norm;
use crate::support::{meter, vectors::widest};

/// How many nearest neighbours a point gets.
pub const NEAREST: usize = 6;
/// The leaves that a pool starts with, by dimension.
const LEAVES: [usize; 4] = [0, 5, 13, 26];
/// The most points in a pool. A key's lowest byte is a place in it.
const POOL: usize = 256;
const LANES: usize = 8;
/// An octant's nearest point in the pool is taken on trust up to this many times the pool's reach.
const TRUSTED_REACH: f64 = 2.0;
/// The points that a leaf's searches in one octant may look at. Along a curve, boxes touch octants
/// that hold no point, and a full search would take O(n).
const POINTS_PER_OCTANT: usize = 100;
/// What the way down the tree costs, in points.
const POINTS_PER_SEARCH: usize = 16;

/// The slots around one point, padded with [`NONE`].
#[derive(Clone, Copy)]
pub struct Surroundings {
    /// Nearest first.
    pub nearest: [u32; NEAREST],
    /// In the plane of two axes. Each octant owns one of its two bounding half-lines.
    pub octants: [u32; 8],
}

impl Surroundings {
    pub const EMPTY: Self = Self {
        nearest: [NONE; NEAREST],
        octants: [NONE; 8],
    };
}

/// Scratch space for one thread.
pub struct Pool {
    leaves: Vec<(f64, Node)>,
    slots: Vec<u32>,
    /// Coordinates from `origin` and times `scale`, so that single precision suffices.
    coordinates: [[f32; POOL]; 3],
    origin: [f64; 3],
    scale: f64,
    keys: [u32; POOL],
    octants: [u32; POOL],
    found: Vec<(f64, u32)>,
}

impl Default for Pool {
    fn default() -> Self {
        Self {
            leaves: Vec::new(),
            slots: Vec::new(),
            coordinates: [[0.0; POOL]; 3],
            origin: [0.0; 3],
            scale: 1.0,
            keys: [0; POOL],
            octants: [0; POOL],
            found: Vec::new(),
        }
    }
}

/// The leaves nearest to a point, nearest first.
struct NearestLeaves<'a> {
    count: usize,
    leaves: &'a mut Vec<(f64, Node)>,
}

impl Query for NearestLeaves<'_> {
    #[inline(always)]
    fn wants(&self, _: Node, separation: f64) -> bool {
        self.leaves
            .get(self.count - 1)
            .is_none_or(|last| separation < last.0)
    }

    #[inline(always)]
    fn takes_whole(&mut self, leaf: Node, separation: f64) -> bool {
        self.leaves.truncate(self.count - 1);
        self.leaves.push((separation, leaf));
        let mut place = self.leaves.len() - 1;
        while place > 0 && self.leaves[place - 1].0 > separation {
            self.leaves[place] = self.leaves[place - 1];
            place -= 1;
        }
        self.leaves[place] = (separation, leaf);
        true
    }

    fn visit(&mut self, _: usize, _: f64) {}
}

impl Pool {
    /// Writes the surroundings of a leaf's points. Octants lie in the plane of `axes`, and beyond
    /// three dimensions there are none.
    pub fn survey(
        &mut self,
        tree: &KdTree,
        leaf: Node,
        axes: [usize; 2],
        out: &mut [Surroundings],
    ) {
        let slots = leaf.start..leaf.end;
        let Some(&count) = LEAVES.get(tree.dimension()) else {
            for (slot, around) in slots.zip(out) {
                around.nearest = self.ask_tree(tree, slot);
            }
            return;
        };
        let (centre, reach) = self.gather(tree, leaf, count);
        let (norm, centre) = (tree.norm(), &centre[..tree.dimension()]);
        let mut points_left = [POINTS_PER_OCTANT; 8];
        for (slot, around) in slots.zip(out) {
            *around = widest(
                #[inline(always)]
                || self.search(tree, slot, axes),
            );
            // The pool holds every point that is this near.
            let sure = norm.distance(reach) - norm.distance(norm.between(tree.at(slot), centre));
            let distance = |other: u32| match other {
                NONE => f64::INFINITY,
                _ => norm.distance(norm.between(tree.at(slot), tree.at(other as usize))),
            };
            if distance(around.nearest[NEAREST - 1]) > sure {
                around.nearest = self.ask_tree(tree, slot);
            }
            let directions = if tree.dimension() == 1 {
                &[4, 6][..]
            } else {
                &[0, 1, 2, 3, 4, 5, 6, 7]
            };
            for &octant in directions {
                let known = around.octants[octant];
                let left = &mut points_left[octant];
                if *left > 0 && distance(known) > TRUSTED_REACH * sure {
                    around.octants[octant] =
                        tree.nearest_in_octant(slot, axes, octant, known, left);
                    *left = left.saturating_sub(POINTS_PER_SEARCH);
                }
            }
        }
    }

    fn ask_tree(&mut self, tree: &KdTree, slot: usize) -> [u32; NEAREST] {
        tree.nearest(
            slot,
            NEAREST,
            |other| other as usize != slot,
            &mut self.found,
        );
        std::array::from_fn(|rank| self.found.get(rank).map_or(NONE, |found| found.1))
    }

    /// Pools the `count` leaves nearest to a leaf's centre. Returns that, and the separation of
    /// the nearest leaf that was left out.
    fn gather(&mut self, tree: &KdTree, leaf: Node, count: usize) -> ([f64; 3], f64) {
        const { assert!(LEAVES[3] * LEAF_POINTS <= POOL) };
        let (low, high) = tree.corners(leaf);
        self.origin = [0.0; 3];
        (0..low.len()).for_each(|axis| self.origin[axis] = low[axis] / 2.0 + high[axis] / 2.0);
        self.leaves.clear();
        let mut query = NearestLeaves {
            count: count + 1,
            leaves: &mut self.leaves,
        };
        tree.search_around(&self.origin[..low.len()], leaf.start, &mut query);
        let reach = self.leaves.get(count).map_or(f64::INFINITY, |leaf| leaf.0);
        self.leaves.truncate(count);
        let width = tree
            .norm()
            .between(low, high)
            .max(self.leaves[self.leaves.len() / 2].0);
        self.scale = 1.0 / tree.norm().distance(width).max(1e-300);
        self.slots.clear();
        for &(_, leaf) in &self.leaves {
            self.slots.extend(leaf.start as u32..leaf.end as u32);
        }
        for (axis, values) in self.coordinates.iter_mut().enumerate().take(low.len()) {
            for (value, &slot) in values.iter_mut().zip(&self.slots) {
                *value = ((tree.at(slot as usize)[axis] - self.origin[axis]) * self.scale) as f32;
            }
        }
        (self.origin, reach)
    }

    /// The surroundings of a point within the pool.
    #[inline(always)]
    fn search(&mut self, tree: &KdTree, slot: usize, [x, y]: [usize; 2]) -> Surroundings {
        let (count, at) = (self.slots.len(), tree.at(slot));
        let len = count.next_multiple_of(LANES).min(POOL);
        meter::count(len);
        let own: [f32; 3] = std::array::from_fn(|axis| {
            at.get(axis).map_or(0.0, |value| {
                ((value - self.origin[axis]) * self.scale) as f32
            })
        });
        let (sums, largest) = (tree.norm() == Norm::Sum, tree.norm() == Norm::Max);
        for place in 0..len {
            let [xs, ys, zs] = &self.coordinates;
            let (a, b, c) = (
                (xs[place] - own[0]).abs(),
                (ys[place] - own[1]).abs(),
                (zs[place] - own[2]).abs(),
            );
            let separation = match (sums, largest) {
                (true, _) => a + b + c,
                (_, true) => a.max(b).max(c),
                _ => a * a + b * b + c * c,
            };
            // The bits of floats that are not negative are in the same order as the floats.
            self.keys[place] = separation.to_bits() & !0xFF | place as u32;
        }
        let (xs, ys) = (&self.coordinates[x][..len], &self.coordinates[y][..len]);
        for ((octant, other_x), other_y) in self.octants.iter_mut().zip(xs).zip(ys) {
            *octant = octant_of(other_x - own[x], other_y - own[y]);
        }
        let keys = &mut self.keys[..len];
        keys[count..].fill(u32::MAX);
        for (key, &other) in keys.iter_mut().zip(&self.slots) {
            *key |= u32::from(other as usize == slot).wrapping_neg();
        }
        let slot_of = |key: u32| {
            if key == u32::MAX {
                NONE
            } else {
                self.slots[key as usize % POOL]
            }
        };
        let mut around = Surroundings::EMPTY;
        let mut floor = 0u32;
        for nearest in &mut around.nearest {
            // Keys under the floor wrap round to the top.
            let step = keys
                .iter()
                .fold(u32::MAX, |least, key| least.min(key.wrapping_sub(floor)));
            let key = floor.saturating_add(step);
            (*nearest, floor) = (slot_of(key), key.saturating_add(1));
        }
        let mut least = [u32::MAX; 8];
        for (key, octant) in keys.iter().zip(&self.octants) {
            for (lane, least) in least.iter_mut().enumerate() {
                *least = (*least).min(key | u32::from(*octant != lane as u32).wrapping_neg());
            }
        }
        (around.octants.iter_mut().zip(least)).for_each(|(octant, key)| *octant = slot_of(key));
        around
    }
}

/// A direction's quadrant, plus four in the quadrant's second half. No direction gives eight.
#[inline(always)]
fn octant_of(dx: f32, dy: f32) -> u32 {
    let lower = (dy < 0.0) | ((dy == 0.0) & (dx < 0.0));
    let (dx, dy) = if lower { (-dx, -dy) } else { (dx, dy) };
    let second = dx <= 0.0;
    let (along, across) = if second { (dy, -dx) } else { (dx, dy) };
    let octant = 2 * u32::from(lower) + u32::from(second) + 4 * u32::from(across >= along);
    if along > 0.0 { octant } else { 8 }
}

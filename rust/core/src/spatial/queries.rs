//! The nearest points overall, and the nearest in each direction.

use super::kd_tree::{KdTree, Node, Query};
use crate::NONE;

/// The `count` nearest points that pass a test, nearest first.
struct Nearest<'a, F> {
    tree: &'a KdTree,
    count: usize,
    found: &'a mut Vec<(f64, u32)>,
    reach: f64,
    accepts: F,
}

impl<F: Fn(u32) -> bool> Query for Nearest<'_, F> {
    #[inline(always)]
    fn wants(&self, _: Node, separation: f64) -> bool {
        separation < self.reach
    }

    #[inline(always)]
    fn visit(&mut self, slot: usize, separation: f64) {
        let point = self.tree.order()[slot];
        if separation >= self.reach || !(self.accepts)(point) {
            return;
        }
        if self.found.len() < self.count {
            self.found.push((separation, point));
        }
        let mut place = self.found.len() - 1;
        while place > 0 && self.found[place - 1].0 > separation {
            self.found[place] = self.found[place - 1];
            place -= 1;
        }
        self.found[place] = (separation, point);
        if self.found.len() == self.count {
            self.reach = self.found[self.count - 1].0;
        }
    }
}

/// The nearest point in one octant. Each octant owns one of its two bounding half-lines.
struct InOctant<'a> {
    tree: &'a KdTree,
    centre: &'a [f64],
    axes: [usize; 2],
    octant: usize,
    points_left: usize,
    best: (f64, u32),
}

impl InOctant<'_> {
    #[inline(always)]
    fn touches(&self, low: &[f64], high: &[f64]) -> bool {
        let [x, y] = self.axes;
        let along_x = (low[x] - self.centre[x], high[x] - self.centre[x]);
        let along_y = (low[y] - self.centre[y], high[y] - self.centre[y]);
        let flipped = |(low, high): (f64, f64)| (-high, -low);
        // Turn the box so that the octant lies in the first quadrant.
        let (u, v) = match self.octant % 4 {
            0 => (along_x, along_y),
            1 => (along_y, flipped(along_x)),
            2 => (flipped(along_x), flipped(along_y)),
            _ => (flipped(along_y), along_x),
        };
        u.1 > 0.0
            && v.1 >= 0.0
            && if self.octant < 4 {
                v.0 < u.1
            } else {
                v.1 >= u.0 && v.1 > 0.0
            }
    }
}

impl Query for InOctant<'_> {
    #[inline(always)]
    fn wants(&self, node: Node, separation: f64) -> bool {
        separation < self.best.0 && self.points_left > 0 && {
            let (low, high) = self.tree.corners(node);
            self.touches(low, high)
        }
    }

    #[inline(always)]
    fn visit(&mut self, slot: usize, separation: f64) {
        self.points_left = self.points_left.saturating_sub(1);
        if separation < self.best.0 && self.touches(self.tree.at(slot), self.tree.at(slot)) {
            self.best = (separation, slot as u32);
        }
    }
}

impl KdTree {
    /// Fills `found` with the `count` nearest points around `slot` that `accepts` lets through.
    pub fn nearest(
        &self,
        slot: usize,
        count: usize,
        accepts: impl Fn(u32) -> bool,
        found: &mut Vec<(f64, u32)>,
    ) {
        found.clear();
        if count > 0 {
            let mut query = Nearest {
                tree: self,
                count,
                found,
                reach: f64::INFINITY,
                accepts,
            };
            self.search(slot, &mut query);
        }
    }

    /// The slot nearest to `slot` in one octant of the plane of two `axes`, or [`NONE`]. It need
    /// only beat the `known` one. The search gives up when it has no `points_left` to look at.
    pub fn nearest_in_octant(
        &self,
        slot: usize,
        axes: [usize; 2],
        octant: usize,
        known: u32,
        points_left: &mut usize,
    ) -> u32 {
        let centre = self.at(slot);
        let separation = match known {
            NONE => f64::INFINITY,
            _ => self.norm().between(centre, self.at(known as usize)),
        };
        let mut query = InOctant {
            tree: self,
            centre,
            axes,
            octant,
            points_left: *points_left,
            best: (separation, known),
        };
        self.search(slot, &mut query);
        *points_left = query.points_left;
        query.best.1
    }
}

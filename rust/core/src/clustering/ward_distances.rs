//! Two ways to know Ward's distances between clusters: from centroids, or from a matrix.

use std::hint::select_unpredictable;
use std::ops::Range;

/// The clusters not yet merged, in slots from 0. `sizes` has each one's number of points.
pub(super) trait Clusters {
    /// Writes the squared Ward distances from `slot` to every slot; anything at `slot` itself.
    fn distances_from(&mut self, slot: usize, sizes: &[f64], distances: &mut [f64]);
    /// Joins slot `high` into `low`, then moves the last slot to `high`.
    fn merge(&mut self, low: usize, high: usize, sizes: &[f64]);
}

/// Each cluster's centroid, stored axis by axis so that loops over clusters vectorise.
pub(super) struct Centroids {
    axes: Vec<[Vec<f64>; 2]>,
}

impl Centroids {
    /// Takes row-major points. Axes go in pairs, which halves the passes; an odd one gets zeros.
    pub fn new(points: &[f64], dimensions: usize) -> Self {
        let axis = |axis: usize| {
            let coordinate = |point: &[f64]| point.get(axis).copied().unwrap_or(0.0);
            points.chunks_exact(dimensions).map(coordinate).collect()
        };
        let pairs = (0..dimensions)
            .step_by(2)
            .map(|first| [axis(first), axis(first + 1)]);
        Self {
            axes: pairs.collect(),
        }
    }

    /// Writes the squared Euclidean distances from `slot` to the first slots.
    #[inline(always)]
    fn squared_from(&self, slot: usize, squares: &mut [f64]) {
        squares.fill(0.0);
        for [xs, ys] in &self.axes {
            let (own_x, own_y) = (xs[slot], ys[slot]);
            for (sum, (x, y)) in squares.iter_mut().zip(xs.iter().zip(ys)) {
                *sum += (x - own_x) * (x - own_x) + (y - own_y) * (y - own_y);
            }
        }
    }
}

impl Clusters for Centroids {
    #[inline(always)]
    fn distances_from(&mut self, slot: usize, sizes: &[f64], distances: &mut [f64]) {
        let own = sizes[slot];
        if let [[xs, ys]] = &self.axes[..] {
            // In the plane, one pass does it all.
            let (own_x, own_y) = (xs[slot], ys[slot]);
            for ((distance, size), (x, y)) in distances.iter_mut().zip(sizes).zip(xs.iter().zip(ys))
            {
                let square = (x - own_x) * (x - own_x) + (y - own_y) * (y - own_y);
                *distance = square * (2.0 * own * size / (own + size));
            }
            return;
        }
        self.squared_from(slot, distances);
        for (distance, size) in distances.iter_mut().zip(sizes) {
            *distance *= 2.0 * own * size / (own + size);
        }
    }

    fn merge(&mut self, low: usize, high: usize, sizes: &[f64]) {
        for axis in self.axes.as_flattened_mut() {
            axis[low] += (axis[high] - axis[low]) * sizes[high] / (sizes[low] + sizes[high]);
            axis.swap_remove(high);
        }
    }
}

/// The squared distances between all clusters. A merge writes only its own row, since a column
/// is spread all over memory. Another row replays the merges that it has missed when it is needed.
pub(super) struct Matrix {
    squared: Vec<f64>,
    width: usize,
    /// Each slot's row, and the number of merges that the row knows of.
    rows: Vec<(usize, usize)>,
    history: Vec<Join>,
}

/// Two slots that were merged, with their sizes and their distance.
#[derive(Clone, Copy)]
struct Join {
    slots: [usize; 2],
    sizes: [f64; 2],
    between: f64,
}

impl Join {
    /// Lance and Williams' update, for a cluster of `size` at these distances from the two.
    #[inline(always)]
    fn distance(self, size: f64, to_low: f64, to_high: f64) -> f64 {
        let [low, high] = self.sizes;
        let sum = (low + size) * to_low + (high + size) * to_high - size * self.between;
        select_unpredictable(sum > 0.0, sum, 0.0) / (low + high + size)
    }
}

impl Matrix {
    /// Takes the full, row-major matrix of `count` points.
    pub fn new(squared: Vec<f64>, count: usize) -> Self {
        Self {
            squared,
            width: count,
            rows: (0..count).map(|row| (row, 0)).collect(),
            history: Vec::with_capacity(count),
        }
    }

    /// Brings a slot's row up to date, and returns where its cells are.
    #[inline(always)]
    fn catch_up(&mut self, slot: usize, size: f64) -> Range<usize> {
        let (row, known) = &mut self.rows[slot];
        let start = *row * self.width;
        let cells = &mut self.squared[start..][..self.width - *known];
        for (join, last) in self.history[*known..].iter().zip((0..cells.len()).rev()) {
            let [low, high] = join.slots;
            cells[low] = join.distance(size, cells[low], cells[high]);
            cells[high] = cells[last];
        }
        *known = self.history.len();
        start..start + self.rows.len()
    }
}

impl Clusters for Matrix {
    #[inline(always)]
    fn distances_from(&mut self, slot: usize, sizes: &[f64], distances: &mut [f64]) {
        let row = self.catch_up(slot, sizes[slot]);
        distances.copy_from_slice(&self.squared[row]);
    }

    #[inline(always)]
    fn merge(&mut self, low: usize, high: usize, sizes: &[f64]) {
        let rows = [low, high].map(|slot| self.catch_up(slot, sizes[slot]));
        let [kept, gone] =
            (self.squared.get_disjoint_mut(rows)).expect("each slot has its own row");
        let join = Join {
            slots: [low, high],
            sizes: [sizes[low], sizes[high]],
            between: kept[high],
        };
        for ((to_low, &to_high), &size) in kept.iter_mut().zip(&*gone).zip(sizes) {
            *to_low = join.distance(size, *to_low, to_high);
        }
        kept[high] = kept[sizes.len() - 1];
        self.history.push(join);
        self.rows[low].1 = self.history.len();
        self.rows.swap_remove(high);
    }
}

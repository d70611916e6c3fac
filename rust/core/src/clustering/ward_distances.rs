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
pub(super) struct Centroids<const AXES: usize> {
    axes: [Vec<f64>; AXES],
    /// Each cluster's weight against a single point, which spares most searches a division.
    weights: Vec<f64>,
}

impl<const AXES: usize> Centroids<AXES> {
    /// Takes row-major points. Axes beyond their dimensions get zeros.
    pub fn new(points: &[f64], dimensions: usize) -> Self {
        let axis = |axis: usize| {
            let coordinate = |point: &[f64]| point.get(axis).copied().unwrap_or(0.0);
            points.chunks_exact(dimensions).map(coordinate).collect()
        };
        Self {
            axes: std::array::from_fn(axis),
            weights: vec![1.0; points.len() / dimensions],
        }
    }

    /// Writes the squared Euclidean distances from `slot` to the first slots, times their weights.
    #[inline(always)]
    fn weighted_from(&self, slot: usize, weight: impl Fn(usize) -> f64, distances: &mut [f64]) {
        let count = distances.len();
        let (mut axes, mut own) = ([&[][..]; AXES], [0.0; AXES]);
        for axis in 0..AXES {
            (axes[axis], own[axis]) = (&self.axes[axis][..count], self.axes[axis][slot]);
        }
        // One bound for all slices lets the loop vectorise.
        for other in 0..count {
            let mut square = -0.0;
            for axis in 0..AXES {
                let difference = axes[axis][other] - own[axis];
                square += difference * difference;
            }
            distances[other] = square * weight(other);
        }
    }
}

/// What turns the squared distance between two clusters' centroids into Ward's.
#[inline(always)]
fn weight(own: f64, other: f64) -> f64 {
    2.0 * own * other / (own + other)
}

impl<const AXES: usize> Clusters for Centroids<AXES> {
    #[inline(always)]
    fn distances_from(&mut self, slot: usize, sizes: &[f64], distances: &mut [f64]) {
        let (weights, sizes) = (&self.weights[..distances.len()], &sizes[..distances.len()]);
        match sizes[slot] {
            1.0 => self.weighted_from(slot, |other| weights[other], distances),
            own => self.weighted_from(slot, |other| weight(own, sizes[other]), distances),
        }
    }

    fn merge(&mut self, low: usize, high: usize, sizes: &[f64]) {
        self.weights[low] = weight(1.0, sizes[low] + sizes[high]);
        self.weights.swap_remove(high);
        for axis in &mut self.axes {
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

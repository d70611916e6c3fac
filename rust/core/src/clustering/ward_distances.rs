//! Two ways to know Ward's distances between clusters: from centroids, or from a matrix.

/// The clusters not yet merged, in slots from 0. `sizes` has each one's number of points.
pub(super) trait Clusters {
    /// Writes the squared Ward distances from `slot` to every slot; anything at `slot` itself.
    fn distances_from(&self, slot: usize, sizes: &[f64], distances: &mut [f64]);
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
    pub fn squared_from(&self, slot: usize, squares: &mut [f64]) {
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
    fn distances_from(&self, slot: usize, sizes: &[f64], distances: &mut [f64]) {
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

/// The squared distances between all clusters.
pub(super) struct Matrix {
    squared: Vec<f64>,
    width: usize,
    /// Each slot's row and column.
    lines: Vec<usize>,
}

impl Matrix {
    /// Takes the full, row-major matrix of `count` points.
    pub fn new(squared: Vec<f64>, count: usize) -> Self {
        Self {
            squared,
            width: count,
            lines: (0..count).collect(),
        }
    }
}

impl Clusters for Matrix {
    #[inline(always)]
    fn distances_from(&self, slot: usize, _: &[f64], distances: &mut [f64]) {
        let row = &self.squared[self.lines[slot] * self.width..][..self.width];
        for (distance, &line) in distances.iter_mut().zip(&self.lines) {
            *distance = row[line];
        }
    }

    /// Lance and Williams' update.
    fn merge(&mut self, low: usize, high: usize, sizes: &[f64]) {
        let (cells, width) = (&mut self.squared, self.width);
        let (kept, gone) = (self.lines[low], self.lines[high]);
        let between = cells[kept * width + gone];
        for (&other, size) in self.lines.iter().zip(sizes) {
            if other != kept && other != gone {
                let sum = (sizes[low] + size) * cells[kept * width + other]
                    + (sizes[high] + size) * cells[gone * width + other]
                    - size * between;
                let distance = sum.max(0.0) / (sizes[low] + sizes[high] + size);
                cells[kept * width + other] = distance;
                cells[other * width + kept] = distance;
            }
        }
        self.lines.swap_remove(high);
    }
}

//! Two ways to know Ward's distances between clusters: from centroids, or from a matrix.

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
/// is spread all over memory. Other rows catch up when they are needed.
pub(super) struct Matrix {
    squared: Vec<f64>,
    width: usize,
    /// Each slot's row and column.
    lines: Vec<usize>,
    /// The line that each merge wrote, or `None` once that cluster has merged again.
    written: Vec<Option<u32>>,
    /// For each line, the number of merges that its row knows of, and the merge that made it.
    known: Vec<usize>,
    made_by: Vec<Option<usize>>,
}

impl Matrix {
    /// Takes the full, row-major matrix of `count` points.
    pub fn new(squared: Vec<f64>, count: usize) -> Self {
        Self {
            squared,
            width: count,
            lines: (0..count).collect(),
            written: Vec::with_capacity(count),
            known: vec![0; count],
            made_by: vec![None; count],
        }
    }

    #[inline(always)]
    fn catch_up(&mut self, line: usize) {
        for &other in self.written[self.known[line]..].iter().flatten() {
            let other = other as usize;
            self.squared[line * self.width + other] = self.squared[other * self.width + line];
        }
        self.known[line] = self.written.len();
    }
}

impl Clusters for Matrix {
    #[inline(always)]
    fn distances_from(&mut self, slot: usize, _: &[f64], distances: &mut [f64]) {
        self.catch_up(self.lines[slot]);
        let row = &self.squared[self.lines[slot] * self.width..][..self.width];
        for (distance, &line) in distances.iter_mut().zip(&self.lines) {
            *distance = row[line];
        }
    }

    /// Lance and Williams' update.
    fn merge(&mut self, low: usize, high: usize, sizes: &[f64]) {
        let (kept, gone) = (self.lines[low], self.lines[high]);
        self.catch_up(kept);
        self.catch_up(gone);
        for merge in [kept, gone]
            .into_iter()
            .filter_map(|line| self.made_by[line])
        {
            self.written[merge] = None;
        }
        self.made_by[kept] = Some(self.written.len());
        self.written.push(Some(kept as u32));
        self.known[kept] = self.written.len();
        let (cells, width) = (&mut self.squared, self.width);
        let between = cells[kept * width + gone];
        for (&other, size) in self.lines.iter().zip(sizes) {
            if other != kept && other != gone {
                let sum = (sizes[low] + size) * cells[kept * width + other]
                    + (sizes[high] + size) * cells[gone * width + other]
                    - size * between;
                let distance = sum.max(0.0) / (sizes[low] + sizes[high] + size);
                cells[kept * width + other] = distance;
            }
        }
        self.lines.swap_remove(high);
    }
}

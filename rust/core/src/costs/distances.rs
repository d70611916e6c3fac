//! Distances between all pairs of points.

use super::{Metric, Points};
use crate::Control;
use crate::support::vectors::widest;

/// Columns handled at once, so that the passes over them stay in the first-level cache.
const BLOCK: usize = 512;

/// Writes the distance between every two points into the row-major `matrix`.
pub fn distance_matrix(points: &Points, matrix: &mut [f64], control: &Control) {
    let count = points.len();
    let axis = |axis| {
        (0..count as u32)
            .map(|point| points.at(point)[axis])
            .collect()
    };
    let axes: Vec<Vec<f64>> = (0..points.dimension()).map(axis).collect();
    let rows = matrix.chunks_exact_mut(count.max(1)).enumerate();
    control.for_each(
        rows,
        count * axes.len(),
        || (),
        |(), (from, row)| {
            let origin = points.at(from as u32);
            // Naming the metric as a constant compiles one loop for each, free of branches.
            macro_rules! one_loop_each {
            ($($metric:ident)*) => {
                match points.metric() {
                    $(Metric::$metric if points.is_regular() => widest(
                        #[inline(always)]
                        || fill_row(Metric::$metric, &axes, origin, row),
                    ),)*
                    _ => row.iter_mut().zip(0..).for_each(|(cell, to)| {
                        *cell = points.distance(from as u32, to);
                    }),
                }
            };
        }
            one_loop_each!(Euclidean Manhattan Chebyshev Cosine Haversine Ceiling Att
            RoundedEuclidean RoundedManhattan RoundedChebyshev);
        },
    );
}

#[inline(always)]
fn fill_row(metric: Metric, axes: &[Vec<f64>], origin: &[f64], row: &mut [f64]) {
    for (index, block) in row.chunks_mut(BLOCK).enumerate() {
        let mut totals = [0.0; BLOCK];
        for (axis, own) in axes.iter().zip(origin) {
            for (total, other) in totals.iter_mut().zip(&axis[index * BLOCK..]) {
                *total = metric.norm().add(*total, own - other);
            }
        }
        for (cell, total) in block.iter_mut().zip(&totals) {
            *cell = metric.finish(*total);
        }
    }
}

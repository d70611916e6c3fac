//! The squared distances between all points of many coordinates.

use crate::Control;
use crate::support::vectors::widest;

/// Points are taken in panels of this many, whose coordinates lie axis by axis.
const PANEL: usize = 8;
const ROWS_AT_ONCE: usize = 4;

type Lanes = [f64; PANEL];

/// The full, row-major matrix for row-major `points`.
pub(super) fn squared_distances(points: &[f64], dimensions: usize, control: &Control) -> Vec<f64> {
    let count = points.len() / dimensions;
    let mut panels = vec![[0.0; PANEL]; count.div_ceil(PANEL) * dimensions];
    for (number, point) in points.chunks_exact(dimensions).enumerate() {
        let panel = &mut panels[number / PANEL * dimensions..];
        panel
            .iter_mut()
            .zip(point)
            .for_each(|(axis, &value)| axis[number % PANEL] = value);
    }
    let mut squared = vec![0.0; count * count];
    let bands = squared
        .chunks_mut(PANEL * count.max(1))
        .zip(panels.chunks_exact(dimensions));
    control.for_each(
        bands.enumerate(),
        points.len(),
        || (),
        |(), (band, (rows, own))| {
            widest(
                #[inline(always)]
                || {
                    for (other, column) in panels
                        .chunks_exact(dimensions)
                        .take(band + 1)
                        .zip((0..).step_by(PANEL))
                    {
                        let tiles = [between(own, 0, other), between(own, ROWS_AT_ONCE, other)];
                        for (row, sums) in rows.chunks_exact_mut(count).zip(tiles.as_flattened()) {
                            match row[column..].first_chunk_mut() {
                                Some(cells) => *cells = *sums,
                                None => row[column..].copy_from_slice(&sums[..count - column]),
                            }
                        }
                    }
                },
            );
        },
    );
    mirror(&mut squared, count);
    squared
}

/// From some points of one panel to all of another. The sums stay in registers.
#[inline(always)]
fn between(own: &[Lanes], first: usize, other: &[Lanes]) -> [Lanes; ROWS_AT_ONCE] {
    let mut sums = [[0.0; PANEL]; ROWS_AT_ONCE];
    for (own, other) in own.iter().zip(other) {
        for (sums, own) in sums.iter_mut().zip(&own[first..first + ROWS_AT_ONCE]) {
            for (sum, other) in sums.iter_mut().zip(other) {
                *sum += (other - own) * (other - own);
            }
        }
    }
    sums
}

/// Copies the lower triangle to the upper, in tiles that stay in cache.
fn mirror(cells: &mut [f64], width: usize) {
    const TILE: usize = 32;
    for first_row in (0..width).step_by(TILE) {
        for first_column in (first_row..width).step_by(TILE) {
            for row in first_row..width.min(first_row + TILE) {
                for column in first_column.max(row + 1)..width.min(first_column + TILE) {
                    cells[row * width + column] = cells[column * width + row];
                }
            }
        }
    }
}

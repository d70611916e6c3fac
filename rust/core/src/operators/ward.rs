//! Agglomerative clustering with Ward's linkage, by the nearest-neighbour chain (Müllner 2011).

use super::distances::pairwise;
use super::number_by_appearance;
use super::vectors::{squared_distance, widest};
use crate::Control;

/// Up to this many coordinates, recomputing distances from centroids beats storing them.
pub const MOST_DIMENSIONS_WITHOUT_MATRIX: usize = 8;

/// One step of the hierarchy. Points are clusters `0..n`; the i-th merge makes cluster `n + i`.
pub struct Merge {
    /// The two clusters joined, the lower number first.
    pub parts: [usize; 2],
    /// Their Ward distance.
    pub height: f64,
    /// The number of points in the new cluster.
    pub size: usize,
}

/// The clusters not yet merged, in slots `0..count`.
trait Clusters {
    /// The squared Ward distances from `slot` to every slot; anything at `slot` itself.
    fn distances_from(&mut self, slot: usize, sizes: &[f64]) -> &mut [f64];
    /// Joins slot `high` into `low`, then moves the last slot to `high`.
    fn merge(&mut self, low: usize, high: usize, sizes: &[f64]);
}

struct Centroids {
    axes: Vec<Vec<f64>>,
    distances: Vec<f64>,
}

impl Clusters for Centroids {
    #[inline(always)]
    fn distances_from(&mut self, slot: usize, sizes: &[f64]) -> &mut [f64] {
        let distances = &mut self.distances[..sizes.len()];
        distances.fill(0.0);
        for axis in &self.axes {
            let own = axis[slot];
            distances
                .iter_mut()
                .zip(axis)
                .for_each(|(sum, x)| *sum += (x - own) * (x - own));
        }
        let own = sizes[slot];
        for (distance, size) in distances.iter_mut().zip(sizes) {
            *distance *= 2.0 * own * size / (own + size);
        }
        distances
    }

    fn merge(&mut self, low: usize, high: usize, sizes: &[f64]) {
        for axis in &mut self.axes {
            axis[low] += (axis[high] - axis[low]) * sizes[high] / (sizes[low] + sizes[high]);
            axis.swap_remove(high);
        }
    }
}

struct Matrix {
    squared: Vec<f64>,
    width: usize,
}

impl Clusters for Matrix {
    fn distances_from(&mut self, slot: usize, sizes: &[f64]) -> &mut [f64] {
        &mut self.squared[slot * self.width..][..sizes.len()]
    }

    /// Lance and Williams' update.
    fn merge(&mut self, low: usize, high: usize, sizes: &[f64]) {
        let (cells, width, last) = (&mut self.squared, self.width, sizes.len() - 1);
        let between = cells[low * width + high];
        for (other, size) in sizes
            .iter()
            .enumerate()
            .filter(|&(other, _)| other != low && other != high)
        {
            let sum = (sizes[low] + size) * cells[low * width + other]
                + (sizes[high] + size) * cells[high * width + other]
                - size * between;
            let distance = sum / (sizes[low] + sizes[high] + size);
            (cells[low * width + other], cells[other * width + low]) = (distance, distance);
        }
        for other in 0..last {
            let distance = cells[last * width + other];
            (cells[high * width + other], cells[other * width + high]) = (distance, distance);
        }
    }
}

/// The hierarchy of the rows of `points`, lowest merge first.
pub fn linkage(points: &[f64], dimensions: usize, control: &Control) -> Vec<Merge> {
    let count = points.len() / dimensions;
    if dimensions <= MOST_DIMENSIONS_WITHOUT_MATRIX {
        let axis = |axis| {
            points
                .iter()
                .skip(axis)
                .step_by(dimensions)
                .copied()
                .collect()
        };
        let centroids = Centroids {
            axes: (0..dimensions).map(axis).collect(),
            distances: vec![0.0; count],
        };
        return widest(
            #[inline(always)]
            || agglomerate(centroids, count, control),
        );
    }
    let row = |index: usize| &points[index * dimensions..][..dimensions];
    let squared = pairwise(
        count,
        dimensions / 4,
        control,
        #[inline(always)]
        |a, b| squared_distance(row(a), row(b)),
    );
    linkage_of_squared_distances(squared, count, control)
}

/// The hierarchy of `count` points, from the full matrix of their squared distances.
pub fn linkage_of_squared_distances(
    squared: Vec<f64>,
    count: usize,
    control: &Control,
) -> Vec<Merge> {
    widest(
        #[inline(always)]
        || {
            agglomerate(
                Matrix {
                    squared,
                    width: count,
                },
                count,
                control,
            )
        },
    )
}

/// The least of `values`, found in independent lanes so that it vectorises.
#[inline(always)]
fn least(values: &[f64]) -> f64 {
    let lower = |a: f64, b: f64| if b < a { b } else { a };
    let (blocks, rest) = values.as_chunks::<16>();
    let mut lanes = [f64::INFINITY; 16];
    for block in blocks {
        for lane in 0..16 {
            lanes[lane] = lower(lanes[lane], block[lane]);
        }
    }
    lanes
        .iter()
        .chain(rest)
        .fold(f64::INFINITY, |a, &b| lower(a, b))
}

#[inline(always)]
fn agglomerate(mut clusters: impl Clusters, count: usize, control: &Control) -> Vec<Merge> {
    let mut sizes = vec![1.0; count];
    let mut names: Vec<usize> = (0..count).collect();
    let mut merges: Vec<Merge> = Vec::with_capacity(count);
    let mut chain = Vec::new();
    while sizes.len() > 1 && !control.stopped() {
        let top = chain.pop().unwrap_or(0);
        let distances = clusters.distances_from(top, &sizes);
        distances[top] = f64::INFINITY;
        let distance = least(distances);
        // Preferring the chain's own clusters on a tie keeps it from going in circles.
        let Some(link) = chain.iter().rposition(|&slot| distances[slot] == distance) else {
            let Some(nearest) = distances.iter().position(|&other| other == distance) else {
                break;
            };
            chain.extend([top, nearest]);
            continue;
        };
        let (low, high) = (top.min(chain[link]), top.max(chain[link]));
        chain.truncate(link);

        // Rounding must not put a merge below one that it builds on.
        let parts = [names[low], names[high]];
        let below = parts.iter().filter_map(|part| part.checked_sub(count));
        let height = below.fold(distance.max(0.0).sqrt(), |height, index| {
            height.max(merges[index].height)
        });
        clusters.merge(low, high, &sizes);
        sizes[low] += sizes[high];
        names[low] = count + merges.len();
        merges.push(Merge {
            parts,
            height,
            size: sizes[low] as usize,
        });
        sizes.swap_remove(high);
        names.swap_remove(high);
        chain
            .iter_mut()
            .filter(|slot| **slot == sizes.len())
            .for_each(|slot| *slot = high);
    }
    sorted_by_height(merges, count)
}

fn sorted_by_height(merges: Vec<Merge>, count: usize) -> Vec<Merge> {
    let mut sorted: Vec<_> = merges.into_iter().enumerate().collect();
    sorted.sort_by(|a, b| a.1.height.total_cmp(&b.1.height));
    let mut names: Vec<usize> = (0..count + sorted.len()).collect();
    for (new, (old, merge)) in sorted.iter_mut().enumerate() {
        names[count + *old] = count + new;
        merge.parts = merge.parts.map(|part| names[part]);
        merge.parts.sort_unstable();
    }
    sorted.into_iter().map(|entry| entry.1).collect()
}

/// Labels `count` points by cutting their hierarchy into `clusters`, numbered by appearance.
pub fn cut(merges: &[Merge], count: usize, clusters: usize) -> Vec<u32> {
    let made = &merges[..count.saturating_sub(clusters).min(merges.len())];
    let mut groups: Vec<usize> = (0..count + made.len()).collect();
    for (index, merge) in made.iter().enumerate().rev() {
        for part in merge.parts {
            groups[part] = groups[count + index];
        }
    }
    let mut labels = number_by_appearance(&groups);
    labels.truncate(count);
    labels
}

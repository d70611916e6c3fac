//! Agglomerative clustering with Ward's linkage, by the nearest-neighbour chain (Müllner 2011).

use std::hint::select_unpredictable;

use super::labels::number_by_appearance;
use super::squares::squared_distances;
use super::ward_distances::{Centroids, Clusters, Matrix};
use crate::Control;
use crate::support::vectors::widest;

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

/// The hierarchy of the rows of `points`, lowest merge first.
pub fn linkage(points: &[f64], dimensions: usize, control: &Control) -> Vec<Merge> {
    match dimensions {
        ..=2 => linkage_of_centroids::<2>(points, dimensions, control),
        3..=4 => linkage_of_centroids::<4>(points, dimensions, control),
        5..=MOST_DIMENSIONS_WITHOUT_MATRIX => {
            linkage_of_centroids::<MOST_DIMENSIONS_WITHOUT_MATRIX>(points, dimensions, control)
        }
        _ => {
            let squared = squared_distances(points, dimensions, control);
            linkage_of_squared_distances(squared, points.len() / dimensions, control)
        }
    }
}

fn linkage_of_centroids<const AXES: usize>(
    points: &[f64],
    dimensions: usize,
    control: &Control,
) -> Vec<Merge> {
    let centroids = Centroids::<AXES>::new(points, dimensions);
    widest(
        #[inline(always)]
        || agglomerate(centroids, points.len() / dimensions, control),
    )
}

/// The hierarchy of `count` points, from the full matrix of their squared distances.
pub fn linkage_of_squared_distances(
    squared: Vec<f64>,
    count: usize,
    control: &Control,
) -> Vec<Merge> {
    widest(
        #[inline(always)]
        || agglomerate(Matrix::new(squared, count), count, control),
    )
}

/// The first place of the least of `values`.
#[inline(always)]
fn least(values: &[f64]) -> usize {
    // Each lane keeps its own least and where it was, so that one pass without branches does.
    const LANES: usize = 4;
    let (chunks, rest) = values.as_chunks::<LANES>();
    let (mut lows, mut places) = ([f64::INFINITY; LANES], [0; LANES]);
    for (index, chunk) in chunks.iter().enumerate() {
        for lane in 0..LANES {
            let lower = chunk[lane] < lows[lane];
            lows[lane] = select_unpredictable(lower, chunk[lane], lows[lane]);
            places[lane] = select_unpredictable(lower, index, places[lane]);
        }
    }
    let lanes = (0..LANES).map(|lane| sort_key(lows[lane], places[lane] * LANES + lane));
    let others = rest
        .iter()
        .zip(chunks.len() * LANES..)
        .map(|(&value, place)| sort_key(value, place));
    lanes.chain(others).fold(u128::MAX, u128::min) as usize
}

#[inline(always)]
fn agglomerate(mut clusters: impl Clusters, count: usize, control: &Control) -> Vec<Merge> {
    let mut sizes = vec![1.0; count];
    let mut names: Vec<usize> = (0..count).collect();
    let mut merges: Vec<Merge> = Vec::with_capacity(count);
    let mut chain = Vec::new();
    let mut row = vec![0.0; count];
    let searches_per_poll = (1 << 14) / count.max(1) + 1;
    for search in 1_usize.. {
        if sizes.len() < 2 || (search % searches_per_poll == 0 && control.stopped()) {
            break;
        }
        let top = chain.pop().unwrap_or(0);
        let distances = &mut row[..sizes.len()];
        clusters.distances_from(top, &sizes, distances);
        distances[top] = f64::INFINITY;
        let nearest = least(distances);
        let distance = distances[nearest];
        // Preferring the chain's own clusters on a tie keeps it from going in circles.
        let Some(link) = chain
            .iter()
            .rposition(|&slot| distances[slot].to_bits() == distance.to_bits())
        else {
            chain.extend([top, nearest]);
            continue;
        };
        let (low, high) = (top.min(chain[link]), top.max(chain[link]));
        chain.truncate(link);

        // Rounding must not put a merge below one that it builds on.
        let parts = [names[low], names[high]];
        let below = parts.iter().filter_map(|part| part.checked_sub(count));
        let height = below.fold(distance.sqrt(), |height, index| {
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
    sorted_by_height(&merges, count)
}

fn sorted_by_height(merges: &[Merge], count: usize) -> Vec<Merge> {
    let keys = merges
        .iter()
        .zip(0..)
        .map(|(merge, old)| sort_key(merge.height, old));
    let mut order: Vec<u128> = keys.collect();
    order.sort_unstable();
    let mut names: Vec<usize> = (0..count + merges.len()).collect();
    let renamed = |(new, key): (usize, u128)| {
        let merge = &merges[key as usize];
        names[count + key as usize] = count + new;
        let [a, b] = merge.parts.map(|part| names[part]);
        Merge {
            parts: [a.min(b), a.max(b)],
            ..*merge
        }
    };
    order.into_iter().enumerate().map(renamed).collect()
}

/// Sorts by `value` and then by `place`. Floats that are not negative sort as their bits do.
#[inline(always)]
fn sort_key(value: f64, place: usize) -> u128 {
    u128::from(value.to_bits()) << 64 | place as u128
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

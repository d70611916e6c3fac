//! Lloyd's k-means from a k-means++ start (Arthur and Vassilvitskii 2007).

use super::labels::number_by_appearance;
use crate::support::vectors::{squared_distance, widest};
use crate::{Control, Random};

/// Rounding can make assignments cycle, so the rounds are bounded.
const MOST_ROUNDS: usize = 300;

/// Labels each row of `points` with one of at most `clusters` clusters, numbered by appearance.
///
/// There are fewer when there are fewer distinct points, or when a cluster loses all of its own.
pub fn k_means(
    points: &[f64],
    dimensions: usize,
    clusters: usize,
    random: &mut Random,
    control: &Control,
) -> Vec<u32> {
    let rows: Vec<&[f64]> = points.chunks_exact(dimensions).collect();
    let mut nearest = vec![(f64::INFINITY, 0); rows.len()];
    let mut centres = vec![rows[random.below(rows.len())].to_vec()];
    loop {
        attract(
            &rows,
            &centres[centres.len() - 1..],
            centres.len() - 1,
            &mut nearest,
            control,
        );
        let total: f64 = nearest.iter().map(|entry| entry.0).sum();
        if centres.len() >= clusters.min(rows.len()) || total == 0.0 || control.stopped() {
            break;
        }
        let mut left = random.unit() * total;
        let chosen = nearest.iter().position(|entry| {
            left -= entry.0;
            left < 0.0
        });
        centres.push(rows[chosen.unwrap_or(rows.len() - 1)].to_vec());
    }

    let mut labels = Vec::new();
    for _ in 0..MOST_ROUNDS {
        let assigned: Vec<usize> = nearest.iter().map(|entry| entry.1).collect();
        let settled = assigned == labels;
        labels = assigned;
        if settled || control.stopped() {
            break;
        }
        move_to_means(&rows, &labels, &mut centres);
        nearest.fill((f64::INFINITY, 0));
        attract(&rows, &centres, 0, &mut nearest, control);
    }
    number_by_appearance(&labels)
}

/// Hands each point to any of `centres`, labelled from `first_label`, that beats its nearest.
fn attract(
    rows: &[&[f64]],
    centres: &[Vec<f64>],
    first_label: usize,
    nearest: &mut [(f64, usize)],
    control: &Control,
) {
    // Vector lanes take several coordinates a step.
    let work = centres.len() * rows[0].len().div_ceil(4);
    control.for_each(
        rows.iter().zip(nearest),
        work,
        || (),
        |(), (row, nearest)| {
            widest(
                #[inline(always)]
                || {
                    for (index, centre) in centres.iter().enumerate() {
                        let distance = squared_distance(row, centre);
                        if distance < nearest.0 {
                            *nearest = (distance, first_label + index);
                        }
                    }
                },
            );
        },
    );
}

/// Moves each centre to the mean of its points. A centre without points stays.
fn move_to_means(rows: &[&[f64]], labels: &[usize], centres: &mut [Vec<f64>]) {
    let mut sizes = vec![0; centres.len()];
    for (row, &label) in rows.iter().zip(labels) {
        if sizes[label] == 0 {
            centres[label].fill(0.0);
        }
        sizes[label] += 1;
        centres[label]
            .iter_mut()
            .zip(*row)
            .for_each(|(sum, x)| *sum += x);
    }
    for (centre, size) in centres.iter_mut().zip(sizes) {
        centre
            .iter_mut()
            .for_each(|sum| *sum /= f64::from(size.max(1)));
    }
}

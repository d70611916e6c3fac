//! Distances between all pairs of tours.

use crate::support::vectors::widest;
use crate::{Control, edges};

/// The symmetric matrix of `distance` over `count` items. One call takes about `work` ns.
fn pairwise(
    count: usize,
    work: usize,
    control: &Control,
    distance: impl Fn(usize, usize) -> f64 + Sync,
) -> Vec<f64> {
    let mut matrix = vec![0.0; count * count];
    let rows = matrix.chunks_exact_mut(count.max(1)).enumerate();
    control.for_each(
        rows,
        count * work / 2,
        || (),
        |(), (a, row)| {
            widest(
                #[inline(always)]
                || {
                    for (b, cell) in row.iter_mut().enumerate().skip(a + 1) {
                        *cell = distance(a, b);
                    }
                },
            );
        },
    );
    for a in (0..count).take_while(|_| !control.stopped()) {
        for b in 0..a {
            matrix[a * count + b] = matrix[b * count + a];
        }
    }
    matrix
}

/// For every two of the row-major `tours`, how many edges of one the other lacks.
///
/// That is half the squared distance between the vectors that mark their edges, so it suits
/// Ward's linkage. An edge and its reverse are the same unless `directed`.
pub fn edge_distances(tours: &[u32], cities: usize, directed: bool, control: &Control) -> Vec<f64> {
    // Narrow numbers double the comparisons per instruction.
    macro_rules! with_numbers {
        ($number:ty) => {{
            let mut links: Vec<$number> = vec![0; 2 * tours.len()];
            let rows = links
                .chunks_exact_mut(2 * cities)
                .zip(tours.chunks_exact(cities));
            control.for_each(
                rows,
                2 * cities,
                || (),
                |(), (row, tour)| {
                    let (next, previous) = row.split_at_mut(cities);
                    edges(tour).for_each(|(a, b)| {
                        (next[a as usize], previous[b as usize]) = (b as $number, a as $number);
                    });
                },
            );
            let half = |index: usize| &links[index * cities..][..cities];
            pairwise(
                tours.len() / cities,
                cities / 8,
                control,
                #[inline(always)]
                |a, b| {
                    let others = half(2 * b).iter().zip(half(2 * b + usize::from(!directed)));
                    let mut lacking: $number = 0;
                    for (next, (one, other)) in half(2 * a).iter().zip(others) {
                        lacking += <$number>::from((next != one) & (next != other));
                    }
                    f64::from(lacking)
                },
            )
        }};
    }
    if cities <= usize::from(u16::MAX) {
        with_numbers!(u16)
    } else {
        with_numbers!(u32)
    }
}

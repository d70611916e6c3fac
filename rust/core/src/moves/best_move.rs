//! The best of all 2-opt moves.

use std::ops::Range;

use crate::costs::with_lookup;
use crate::{Control, Costs};

const PAIRS_PER_POLL: usize = 4096;

/// Reverses the stretch that shortens `tour` most, if any does; the first such on a tie.
///
/// Takes time quadratic in the number of cities. `edges` is scratch space.
pub fn best_two_opt_move(costs: &Costs, tour: &mut [u32], edges: &mut Vec<i64>, control: &Control) {
    let best = with_lookup!(costs, |cost| if costs.is_symmetric() {
        best_stretch::<false>(cost, tour, edges, control)
    } else {
        best_stretch::<true>(cost, tour, edges, control)
    });
    tour[best].reverse();
}

fn best_stretch<const DIRECTED: bool>(
    cost: impl Fn(u32, u32) -> i64,
    tour: &[u32],
    edges: &mut Vec<i64>,
    control: &Control,
) -> Range<usize> {
    let cities = tour.len();
    let before = |position: usize| tour[if position == 0 { cities } else { position } - 1];
    edges.clear();
    edges.extend((0..cities).map(|position| cost(before(position), tour[position])));

    let rows_between_polls = (PAIRS_PER_POLL / cities).next_power_of_two() - 1;
    let (mut best_change, mut best) = (0, 0..0);
    for low in 0..cities.saturating_sub(2) {
        if low & rows_between_polls == 0 && control.stopped() {
            return 0..0;
        }
        let (outside, first) = (before(low), tour[low]);
        let (mut change_inside, mut inner, mut last) = (-edges[low], first, tour[low + 1]);
        for ((&after, &cut), end) in tour[low + 2..].iter().zip(&edges[low + 2..]).zip(low + 2..) {
            if DIRECTED {
                change_inside += cost(last, inner) - edges[end - 1];
            }
            let change = change_inside + cost(outside, last) + cost(first, after) - cut;
            if change < best_change {
                (best_change, best) = (change, low..end);
            }
            (inner, last) = (last, after);
        }
    }
    best
}

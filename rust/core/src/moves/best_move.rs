//! The best of all 2-opt moves.

use crate::{Control, Costs};

/// Reverses the stretch that shortens `tour` most, if any does; the first such on a tie.
///
/// Takes time quadratic in the number of cities. `edges` is scratch space.
pub fn best_two_opt_move(costs: &Costs, tour: &mut [u32], edges: &mut Vec<i64>, control: &Control) {
    let cities = tour.len();
    let before = |position: usize| tour[if position == 0 { cities } else { position } - 1];
    edges.clear();
    edges.extend((0..cities).map(|position| costs.get(before(position), tour[position])));

    let directed = !costs.is_symmetric();
    let (mut best_change, mut best) = (0, 0..0);
    for low in 0..cities {
        if control.stopped() {
            return;
        }
        let (outside, first) = (before(low), tour[low]);
        let mut change_inside = -edges[low];
        for end in low + 2..cities {
            let last = tour[end - 1];
            if directed {
                change_inside += costs.get(last, tour[end - 2]) - edges[end - 1];
            }
            let change =
                change_inside + costs.get(outside, last) + costs.get(first, tour[end]) - edges[end];
            if change < best_change {
                (best_change, best) = (change, low..end);
            }
        }
    }
    tour[best].reverse();
}

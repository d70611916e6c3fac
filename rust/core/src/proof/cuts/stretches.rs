//! Stretches of a short tour that less than two edges leave.
//!
//! Along a line of cities, a bound needs a cut at every gap. Flows find those a few at a time.

use std::sync::Arc;

use super::{Cut, Solution, Violated};
use crate::Control;
use crate::support::meter;

const LONGEST: usize = 2_000;
const LEAST_VIOLATION: f64 = 0.01;

/// For some places on a tour of the nodes, the stretch from there that breaks its subtour
/// inequality by most, or the longest of several. `None` if stopped.
pub fn thin_stretches(
    solution: &Solution,
    tour: &[u32],
    control: &Control,
) -> Option<Vec<Violated>> {
    let len = tour.len();
    let mut places = vec![0; len];
    tour.iter()
        .zip(0..)
        .for_each(|(&node, place)| places[node as usize] = place);
    let behind = |from: usize, to: usize| {
        if to <= from {
            from - to
        } else {
            from + len - to
        }
    };
    let mut found = Vec::new();
    for first in 0..len {
        control.go_on()?;
        meter::count(LONGEST.min(len / 2));
        let (mut width, mut best) = (0.0, (2.0 - LEAST_VIOLATION, 0));
        for count in 0..LONGEST.min(len / 2) {
            let place = (first + count) % len;
            for step in solution.steps(tour[place]) {
                let is_inside = behind(place, places[step.to as usize]) <= count;
                width += if is_inside { -step.value } else { step.value };
            }
            if width < best.0 + 1e-9 {
                best = (width, count + 1);
            }
        }
        let stretch = tour.iter().cycle().skip(first).take(best.1);
        found.extend(
            Cut::around(stretch.copied().collect(), len).map(|cut| Violated {
                cut: Arc::new(cut),
                by: 2.0 - best.0,
            }),
        );
    }
    Some(found)
}

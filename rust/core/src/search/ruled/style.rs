//! The settings of the annealer that depend on the kind of rules. They were chosen by measurement.

use crate::rules::Objective;

#[derive(Clone, Copy)]
pub(super) struct Style {
    /// Whether a stretch of route is another thing when reversed.
    pub has_direction: bool,
    /// The length of a candidate list, and how many of its cities an insertion tries.
    pub width: usize,
    pub breadth: usize,
    /// The most cities that one step takes out.
    pub largest_ruin: f64,
    /// The first and the last temperature, in usual steps uphill.
    pub heat: [f64; 2],
    /// Block moves are tried on a step that misses acceptance by less than so many of those.
    pub margin: f64,
}

impl Style {
    pub fn of(objective: &Objective) -> Self {
        let (is_symmetric, is_timed) = (objective.weights.is_symmetric, objective.timing.is_some());
        let is_ordered = is_timed || !objective.precedence.is_empty;
        let has_direction = !is_symmetric || is_ordered;
        // Precedences on a map settle a route's whole course early. Only large, hot steps change it.
        let has_fixed_course = is_symmetric && !is_timed && !objective.precedence.is_empty;
        let may_skip = objective.is_compulsory.contains(&false);
        Self {
            has_direction,
            width: if may_skip { 32 } else { 16 },
            breadth: if has_direction {
                10
            } else if may_skip {
                6
            } else {
                4
            },
            largest_ruin: if has_fixed_course {
                120.0
            } else if is_timed {
                14.0
            } else {
                24.0
            },
            heat: if has_fixed_course {
                [6.0, 0.05]
            } else if is_ordered {
                [2.0, 0.03]
            } else {
                [0.7, 0.03]
            },
            margin: if has_fixed_course { 0.0 } else { 1.0 },
        }
    }
}

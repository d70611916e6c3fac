//! The fast path for straight lines in a plane, which most large instances use.

use super::{Metric, Points};

/// Turns two plane points into an integer cost without calling the maths library.
#[derive(Clone, Copy, Default)]
pub struct Plane {
    unit: f64,
    rounds_up: bool,
}

impl Plane {
    /// `None` if these points need the general formula.
    pub(super) fn of(points: &Points, unit: f64) -> Option<Self> {
        let rounds_up = match points.metric() {
            Metric::Euclidean => false,
            Metric::RoundedEuclidean if unit == 1.0 => false,
            Metric::Ceiling if unit == 1.0 && points.is_regular() => true,
            _ => return None,
        };
        (points.dimension() == 2).then_some(Self { unit, rounds_up })
    }

    /// The cost of the edge between two points.
    #[inline(always)]
    pub(super) fn between(self, [ax, ay]: [f64; 2], [bx, by]: [f64; 2]) -> i64 {
        self.cost((ax - bx) * (ax - bx) + (ay - by) * (ay - by))
    }

    /// The cost of an edge whose squared length is `square`.
    #[inline(always)]
    pub fn cost(self, square: f64) -> i64 {
        let distance = square.sqrt();
        if self.rounds_up {
            let whole = distance as i64;
            whole + i64::from((whole as f64) < distance)
        } else {
            (distance * self.unit + 0.5) as i64
        }
    }
}

//! The shape of a route, and the scale that leaves room for its penalties.

use super::CostError;
use crate::NONE;

/// No tour's length exceeds this in magnitude, so sums and differences of tours fit an `i64`.
pub const LENGTH_LIMIT: i64 = 1 << 58;

/// What makes a route more than a plain closed tour.
#[derive(Clone, Default)]
pub struct Shape {
    /// Adds a helper city, numbered last and at no distance from any other, that joins the ends.
    pub open: bool,
    /// Edges that the tour must use. Fixed ends are required edges at the helper city.
    pub required: Vec<(u32, u32)>,
}

impl Shape {
    /// How many times the spread of the costs a broken rule must cost never to pay.
    ///
    /// With all edges present, changing three edges brings in any required one. Avoiding a missing
    /// edge can take a whole new tour.
    pub(super) fn penalty_factor(&self, len: usize, has_missing: bool) -> i64 {
        match (has_missing, self.required.is_empty()) {
            (true, _) => len as i64,
            (false, false) => 3,
            (false, true) => 0,
        }
    }

    /// Each city's partners in required edges, in either direction. Empty if there are none.
    pub(super) fn partners(&self, len: usize) -> Result<Vec<[u32; 2]>, CostError> {
        let mut partners = vec![[NONE; 2]; if self.required.is_empty() { 0 } else { len }];
        for &(a, b) in &self.required {
            if a == b || a.max(b) as usize >= len {
                return Err(CostError::Required(a, b));
            }
            for (city, partner) in [(a, b), (b, a)] {
                let mut slots = partners[city as usize].iter_mut();
                let slot = slots.find(|slot| **slot == NONE || **slot == partner);
                *slot.ok_or(CostError::Required(a, b))? = partner;
            }
        }
        Ok(partners)
    }
}

/// The widest spread of integer costs that keeps every tour within [`LENGTH_LIMIT`].
pub(super) fn widest_spread(len: usize, penalty_factor: i64) -> i64 {
    LENGTH_LIMIT / len as i64 / (penalty_factor + 1) - 1
}

/// The largest power of two that scales `spread` to at most `widest`. Powers of two keep whole
/// and dyadic costs exact.
pub(super) fn unit_for(spread: f64, widest: i64) -> f64 {
    if spread <= 0.0 {
        return 1.0;
    }
    let exponent = ((widest as f64).log2() - spread.log2() - 1e-9).floor();
    2f64.powi(exponent.min(1000.0) as i32)
}

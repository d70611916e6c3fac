//! The shape of a route.

use super::CostError;
use crate::NONE;

/// What makes a route more than a plain closed tour.
#[derive(Clone, Default)]
pub struct Shape {
    /// Adds a helper city, numbered last and at no distance from any other, that joins the ends.
    pub open: bool,
    /// Edges that the tour must use. Fixed ends are required edges at the helper city.
    pub required: Vec<(u32, u32)>,
}

impl Shape {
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

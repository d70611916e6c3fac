//! Reading costs in a tight loop, with the kind of storage decided once, outside it.

use super::Costs;
use crate::support::meter;

/// Runs `body` with `cost` as the fastest function that equals [`Costs::get`].
macro_rules! with_lookup {
    ($costs:expr, |$cost:ident| $body:expr) => {
        if let Some($cost) = $costs.matrix_lookup() {
            $body
        } else if let Some($cost) = $costs.plane_lookup() {
            $body
        } else {
            let $cost = |a: u32, b: u32| $costs.get(a, b);
            $body
        }
    };
}
pub(crate) use with_lookup;

impl Costs {
    pub(crate) fn matrix_lookup(&self) -> Option<impl Fn(u32, u32) -> i64 + Copy + Sync> {
        let (matrix, len) = (self.matrix.as_slice(), self.len);
        (!matrix.is_empty()).then_some(
            #[inline(always)]
            move |a: u32, b: u32| {
                meter::count(1);
                matrix[a as usize * len + b as usize]
            },
        )
    }

    /// For a closed tour in a plane, with no required edge.
    pub(crate) fn plane_lookup(&self) -> Option<impl Fn(u32, u32) -> i64 + Copy + Sync> {
        let is_plain = self.located() as usize == self.len && self.special.bonuses == 0;
        let plane = self.plane.filter(|_| is_plain)?;
        let (points, _) = self.points.as_ref()?.coordinates().as_chunks::<2>();
        Some(
            #[inline(always)]
            move |a: u32, b: u32| {
                meter::count(1);
                plane.between(points[a as usize], points[b as usize])
            },
        )
    }
}

//! The parts of directed costs that do and do not depend on the direction.

use super::{Costs, Scale};
use crate::Control;
use crate::support::{meter, vectors::widest};

impl Costs {
    /// The cost of each edge of a matrix there and back. `None` if stopped or out of memory.
    pub(crate) fn both_ways(&self, control: &Control) -> Option<Self> {
        /// Rows that are filled together, so that reading the columns uses whole cache lines.
        const BAND: usize = 8;
        let len = self.len;
        let mut matrix = super::zeroed_matrix(len).ok()?;
        let bands = matrix.chunks_mut(BAND * len).zip((0..len).step_by(BAND));
        control.for_each(
            bands,
            2 * BAND * len,
            || (),
            |(), (band, first)| {
                meter::count(band.len());
                band.copy_from_slice(&self.matrix[first * len..][..band.len()]);
                for to in 0..len {
                    let backwards = &self.row(to as u32)[first..];
                    for (row, back) in band.chunks_exact_mut(len).zip(backwards) {
                        row[to] += back;
                    }
                }
            },
        );
        control.go_on()?;
        let mut scale = self.scale;
        let Scale {
            floor,
            ceiling,
            penalty,
            ..
        } = &mut scale;
        (*floor, *ceiling, *penalty) = (2 * *floor, 2 * *ceiling, 2 * *penalty);
        Some(Self {
            matrix,
            points: None,
            symmetric: true,
            special: self.special.clone(),
            scale,
            ..*self
        })
    }

    /// The heights of the cities that explain a matrix best, at full precision. `None` if stopped.
    ///
    /// Going uphill, or to a city with a toll, costs `height[to] - height[from]` more than the mean
    /// of both directions. Those terms cancel along any tour.
    pub(crate) fn heights(&self, control: &Control) -> Option<Vec<i64>> {
        let (floor, ceiling) = (self.scale.floor, self.scale.ceiling);
        let mut excess = vec![0; self.len];
        for from in 0..self.len {
            control.go_on()?;
            meter::count(self.len);
            excess[from] -= widest(
                #[inline(always)]
                || {
                    let mut leaving = 0;
                    for (arriving, cost) in excess.iter_mut().zip(self.row(from as u32)) {
                        let cost = floor.max(ceiling.min(*cost));
                        (*arriving, leaving) = (*arriving + cost, leaving + cost);
                    }
                    leaving
                },
            );
        }
        let height = |excess: i64| excess * self.precision() / (2 * self.len as i64);
        Some(excess.into_iter().map(height).collect())
    }
}

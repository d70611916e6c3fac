//! Turns a user's matrix into integer costs.

use super::scale::{Plain, refine};
use super::{CostError, Costs, Entry, Scale, Shape, SpecialEdges};
use crate::Control;

/// A user's square matrix, in which infinity marks a missing edge.
pub struct Table<'a, T> {
    entries: &'a [T],
    cities: usize,
    pub(super) symmetric: bool,
    /// Whether the costs are whole numbers, whatever their type.
    pub(super) whole: bool,
}

impl<'a, T: Entry> Table<'a, T> {
    /// Takes row-major `entries`.
    pub fn new(entries: &'a [T], symmetric: bool, whole: bool) -> Result<Self, CostError> {
        let cities = entries.len().isqrt();
        if cities == 0 || cities * cities != entries.len() {
            return Err(CostError::Empty);
        }
        Ok(Self {
            entries,
            cities,
            symmetric,
            whole: whole || T::INTEGRAL,
        })
    }

    /// The number of rows.
    pub fn cities(&self) -> usize {
        self.cities
    }

    /// The costs out of one city.
    #[inline(always)]
    pub fn row(&self, from: usize) -> &'a [T] {
        &self.entries[from * self.cities..][..self.cities]
    }

    /// A row's entries before the diagonal, and after it.
    pub(super) fn off_diagonal(&self, from: usize) -> [&'a [T]; 2] {
        crate::support::meter::count(self.cities);
        [&self.row(from)[..from], &self.row(from)[from + 1..]]
    }
}

impl Costs {
    /// The costs of a matrix.
    ///
    /// `probe` returns a short tour of some costs, or `None` if stopped. It is asked only when huge
    /// entries would round the small ones away.
    pub fn from_matrix<T: Entry>(
        table: &Table<T>,
        shape: &Shape,
        probe: impl Fn(Costs) -> Option<Vec<u32>>,
        control: &Control,
    ) -> Result<Self, CostError> {
        let len = table.cities + usize::from(shape.open);
        SpecialEdges::new(shape, table.cities)?;
        let plain = Plain::new(table, shape, control)?;
        if !plain.is_fine && len >= 3 {
            return refine(table, shape, &plain, probe, control);
        }
        let Scale {
            floor,
            ceiling,
            penalty,
            ..
        } = plain.scale;
        Self::filled(
            table,
            shape,
            plain.scale,
            plain.has_missing,
            control,
            |from, row| {
                if from < table.cities {
                    for (cost, &entry) in row.iter_mut().zip(table.row(from)) {
                        *cost = if entry.is_missing() {
                            ceiling + penalty
                        } else {
                            plain.steps(entry).max(floor).min(ceiling)
                        };
                    }
                }
            },
        )
    }

    /// The costs whose rows `fill` writes, before required edges get their bonus.
    pub(super) fn filled<T: Entry>(
        table: &Table<T>,
        shape: &Shape,
        scale: Scale,
        has_missing: bool,
        control: &Control,
        fill: impl Fn(usize, &mut [i64]) + Sync,
    ) -> Result<Self, CostError> {
        let len = table.cities + usize::from(shape.open);
        let mut matrix = super::zeroed_matrix(len)?;
        let rows = matrix.chunks_exact_mut(len).enumerate();
        control.for_each(
            rows,
            2 * len,
            || (),
            |(), (from, row)| {
                fill(from, row);
                row[from] = 0;
            },
        );
        if control.gave_up() {
            return Err(CostError::Stopped);
        }
        let mut special = SpecialEdges::new(shape, table.cities)?;
        // In a directed matrix an edge may be required both ways.
        (special.bonuses, special.has_missing) = (0, has_missing);
        for &(a, b) in &shape.required {
            let (a, b) = (a as usize, b as usize);
            if matrix[a * len + b] >= scale.floor {
                matrix[a * len + b] -= scale.penalty;
                special.bonuses += 1;
            }
            if table.symmetric {
                matrix[b * len + a] = matrix[a * len + b];
            }
        }
        Ok(Self {
            len,
            matrix,
            points: None,
            plane: None,
            symmetric: table.symmetric,
            special,
            scale,
            rescaled_by: None,
        })
    }
}

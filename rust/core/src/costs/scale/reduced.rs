//! A matrix less the parts that every route pays.

use super::Entry;
use super::amount::Amount;
use crate::costs::{CostError, Shape, Table};
use crate::{Control, NONE};

/// The costs `cost - leaving[from] - arriving[to]`, over the helper city too.
///
/// A required edge costs nothing here, because every route pays for it.
pub struct Reduced<'a, T, A> {
    table: &'a Table<'a, T>,
    /// The cost nearest to zero. The helper city's edges count as this.
    origin: A,
    leaving: Vec<A>,
    arriving: Vec<A>,
    /// Where each city's required edges lead.
    required: Vec<[u32; 2]>,
}

impl<'a, T: Entry, A: Amount> Reduced<'a, T, A> {
    /// Takes off the cost that is nearest to zero. The lowest could be a stand-in.
    pub fn by_origin(
        table: &'a Table<T>,
        shape: &Shape,
        control: &Control,
    ) -> Result<Self, CostError> {
        let len = table.cities() + usize::from(shape.open);
        let mut nearest = (f64::INFINITY, T::ZERO);
        for from in 0..table.cities() {
            CostError::unless_stopped(control)?;
            for &entry in table.off_diagonal(from).into_iter().flatten() {
                if entry.float().abs() < nearest.0 {
                    nearest = (entry.float().abs(), entry);
                }
            }
        }
        let mut required = vec![[NONE; 2]; len];
        for &(a, b) in &shape.required {
            for (from, to) in [(a, b), (b, a)]
                .into_iter()
                .take(1 + usize::from(table.symmetric))
            {
                let slots = &mut required[from as usize];
                slots[usize::from(slots[0] != NONE && slots[0] != to)] = to;
            }
        }
        let origin = A::of(nearest.1);
        Ok(Self {
            table,
            origin,
            leaving: vec![origin; len],
            arriving: vec![A::zero(); len],
            required,
        })
    }

    /// Takes off each row's least cost and then each column's, which removes tolls on cities.
    pub fn take_off_tolls(&mut self, control: &Control) -> Result<(), CostError> {
        let (len, cities) = (self.len(), self.table.cities());
        let mut arriving: Vec<Option<A>> = vec![None; len];
        for from in 0..len {
            CostError::unless_stopped(control)?;
            // The helper city's row comes last, and lowers no column.
            let taken = |to: usize| arriving[to].filter(|_| from == cities).unwrap_or(A::zero());
            let row = (0..cities).filter_map(|to| Some(self.own(from, to)? - taken(to)));
            let leaving = row.reduce(A::least).unwrap_or(A::zero());
            self.leaving[from] = leaving;
            for (to, least) in arriving.iter_mut().enumerate() {
                if let Some(cost) = self.own(from, to) {
                    *least = Some(least.unwrap_or(cost - leaving).least(cost - leaving));
                }
            }
        }
        for (city, least) in arriving.into_iter().enumerate() {
            self.arriving[city] = least.unwrap_or(A::zero());
            if self.table.symmetric {
                self.arriving[city] = (self.leaving[city] + self.arriving[city]).half();
                self.leaving[city] = self.arriving[city];
            }
        }
        Ok(())
    }

    /// The number of cities, the helper city included.
    pub fn len(&self) -> usize {
        self.leaving.len()
    }

    #[inline(always)]
    fn own(&self, from: usize, to: usize) -> Option<A> {
        crate::support::meter::count(1);
        if from == to {
            return None;
        }
        if from.max(to) == self.table.cities() {
            return Some(self.origin);
        }
        let entry = self.table.row(from)[to];
        (!entry.is_missing()).then(|| A::of(entry))
    }

    #[inline(always)]
    fn less_tolls(&self, from: usize, to: usize) -> Option<A> {
        Some(self.own(from, to)? - self.leaving[from] - self.arriving[to])
    }

    /// The reduced cost of an edge, unless it is missing.
    #[inline(always)]
    pub fn get(&self, from: usize, to: usize) -> Option<A> {
        let cost = self.less_tolls(from, to)?;
        Some(if self.required[from].contains(&(to as u32)) {
            A::zero()
        } else {
            cost
        })
    }

    /// Calls `visit` with every reduced cost, while it returns true. Tells whether it always did.
    pub fn all(
        &self,
        control: &Control,
        mut visit: impl FnMut(A) -> bool,
    ) -> Result<bool, CostError> {
        for from in 0..self.len() {
            CostError::unless_stopped(control)?;
            if !(0..self.len())
                .filter_map(|to| self.get(from, to))
                .all(&mut visit)
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The amounts that were taken off every route.
    pub fn constants(&self) -> impl Iterator<Item = A> + Clone {
        let helper_edges = 2 * (self.len() - self.table.cities()) as i64;
        let required = self
            .required
            .iter()
            .enumerate()
            .flat_map(move |(from, heads)| {
                let once =
                    move |to: &usize| *to != NONE as usize && (!self.table.symmetric || from < *to);
                heads
                    .iter()
                    .map(|&to| to as usize)
                    .filter(once)
                    .filter_map(move |to| self.less_tolls(from, to))
            });
        (self.leaving.iter().chain(&self.arriving).copied())
            .chain(required)
            .chain([self.origin.times(-helper_edges)])
    }
}

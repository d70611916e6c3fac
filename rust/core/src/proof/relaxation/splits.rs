//! Ways to split a subproblem: either two edges leave a set of ports, or at least four do.
//!
//! For a set of two ports, that says whether the edge between them is in the tour.

use std::sync::Arc;

use super::row::{Row, Scratch};
use super::subproblem::Subproblem;
use crate::proof::cuts::{Cut, EPSILON, Solution, wide_sets};
use crate::{Control, Random};

/// A set to split on.
#[derive(Clone)]
pub struct Split {
    cut: Arc<Cut>,
}

impl Subproblem {
    /// Up to `count` edges and as many larger sets that a solution leaves undecided. If it is a
    /// tour, an edge of it that is not yet decided. `None` if stopped.
    pub fn splits(
        &self,
        solution: &Solution,
        count: usize,
        random: &mut Random,
        control: &Control,
    ) -> Option<Vec<Split>> {
        let split = |ports: Vec<u32>| {
            Some(Split {
                cut: Arc::new(Cut::around(ports, self.ports())?),
            })
        };
        let is_taken = |split: &Split| {
            self.rows
                .iter()
                .any(|row| row.upper.is_some() && row.cut.key() == split.cut.key())
        };
        let is_fixed = |a: u32, b: u32| {
            (self.incidence.of(a).iter())
                .any(|&(other, at)| other == b && self.columns[at as usize].is_fixed)
        };
        let mut free: Vec<_> = solution
            .edges()
            .iter()
            .filter(|&&(a, b, _)| !is_fixed(a, b))
            .collect();
        let merit = |&(_, _, value): &(u32, u32, f64)| value.min(1.0 - value).max(0.0);
        free.sort_by(|a, b| merit(b).total_cmp(&merit(a)));
        let fractional = free
            .iter()
            .filter(|edge| (EPSILON..1.0 - EPSILON).contains(&edge.2))
            .count();
        let edges = free.into_iter().filter_map(|&(a, b, _)| split(vec![a, b]));
        let mut splits: Vec<_> = edges
            .filter(|split| !is_taken(split))
            .take(count.min(fractional).max(1))
            .collect();
        let sets = wide_sets(solution, count, random, control)?;
        splits.extend(sets.into_iter().filter_map(split));
        Some(splits)
    }

    /// Adds a row that allows either side of a split.
    pub fn add_split(&mut self, split: &Split) {
        let row = Row::new(
            Arc::clone(&split.cut),
            &self.incidence,
            &mut Scratch::new(self.ports()),
        );
        self.rows.push(Row {
            is_decision: true,
            ..row
        });
    }

    /// Makes a row that [`Self::add_split`] added ask for four edges or more, or for just two.
    pub fn decide(&mut self, row: usize, is_wide: bool) {
        let first = self.ports();
        let row = &mut self.rows[row - first];
        assert!(row.is_decision && row.cut.is_subtour());
        (row.lower, row.upper) = if is_wide { (4, None) } else { (2, Some(2)) };
    }

    /// Drops the rows from `first` on.
    pub fn truncate(&mut self, first: usize) {
        self.rows.truncate(first - self.ports());
    }
}

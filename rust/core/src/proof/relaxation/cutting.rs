//! Which cuts enter a subproblem's programme, and which leave it.

use std::collections::HashSet;
use std::sync::Arc;

use super::row::{Row, Scratch};
use super::subproblem::Subproblem;
use crate::proof::cuts::{self, Pool, Solution, Violated};
use crate::{Control, Random};

const LEAST_VIOLATION_IN_POOL: f64 = 0.01;

impl Subproblem {
    /// Adds rows for subtour inequalities that a solution breaks. `None` if stopped.
    pub fn cut_subtours(
        &mut self,
        solution: &Solution,
        random: &mut Random,
        control: &Control,
    ) -> Option<()> {
        self.add(
            cuts::subtours(solution, random, control)?,
            usize::MAX,
            control,
        )
    }

    /// Adds up to `most` rows for other inequalities, from the pool or new. `None` if stopped.
    pub fn cut_combs(
        &mut self,
        solution: &Solution,
        most: usize,
        pool: &mut Pool,
        random: &mut Random,
        control: &Control,
    ) -> Option<()> {
        let binding = self
            .rows
            .iter()
            .filter(|row| row.idle == 0 && !row.is_decision);
        binding.clone().for_each(|row| pool.add(&row.cut));
        let mut found = pool.violated(solution, LEAST_VIOLATION_IN_POOL, control)?;
        if 2 * found.len() < most {
            let binding: Vec<_> = binding.map(|row| &*row.cut).collect();
            found.extend(cuts::combs(solution, &binding, random, control)?);
        }
        self.add(found, most, control)
    }

    fn add(&mut self, mut found: Vec<Violated>, most: usize, control: &Control) -> Option<()> {
        // A dense row slows every later solve.
        let merit = |found: &Violated| found.by / (found.cut.members().len() as f64).powf(0.25);
        found.sort_by(|a, b| merit(b).total_cmp(&merit(a)));
        let held = self.rows.iter().filter(|row| !row.is_decision);
        let mut known: HashSet<u64> = held.map(|row| row.cut.key()).collect();
        let new = found.iter().filter(|found| known.insert(found.cut.key()));
        let mut scratch = Scratch::new(self.ports());
        for Violated { cut, .. } in new.take(most) {
            control.go_on()?;
            debug_assert!(
                cut.slack(&Solution::of_tour(&self.shared.tour), &mut scratch.marks) >= 0.0
            );
            self.rows
                .push(Row::new(Arc::clone(cut), &self.incidence, &mut scratch));
        }
        Some(())
    }

    /// Notes which rows are `slack`, and drops those that have been so more than `oldest` times in
    /// a row. Returns their numbers.
    pub fn age(&mut self, slack: &[u32], oldest: u32) -> Vec<u32> {
        let mut is_slack = vec![false; self.shape().0];
        slack.iter().for_each(|&row| is_slack[row as usize] = true);
        let (mut number, mut dropped) = (self.ports(), Vec::new());
        self.rows.retain_mut(|row| {
            row.idle = if is_slack[number] { row.idle + 1 } else { 0 };
            let goes = row.idle > oldest && !row.is_decision;
            dropped.extend(goes.then_some(number as u32));
            number += 1;
            !goes
        });
        dropped
    }
}

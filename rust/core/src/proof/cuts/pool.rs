//! Inequalities that served before, in bounded memory.

use std::collections::HashSet;
use std::sync::Arc;

use super::{Cut, Mark, Solution, Violated};
use crate::Control;

/// The marked ports of all inequalities together. A search of the pool takes time in proportion.
const MOST_MEMBERS: usize = 400_000;

/// Inequalities, and when each was last of use.
#[derive(Default)]
pub struct Pool {
    cuts: Vec<(Arc<Cut>, u64)>,
    keys: HashSet<u64>,
    members: usize,
    searches: u64,
}

impl Pool {
    /// Keeps an inequality. If the pool is full, those that have been idle longest go.
    pub fn add(&mut self, cut: &Arc<Cut>) {
        if !self.keys.insert(cut.key()) {
            return;
        }
        self.members += cut.members().len();
        self.cuts.push((Arc::clone(cut), self.searches));
        if self.members > MOST_MEMBERS {
            self.cuts.sort_by_key(|&(_, used)| std::cmp::Reverse(used));
            while self.members > MOST_MEMBERS / 4 * 3
                && let Some((cut, _)) = self.cuts.pop()
            {
                self.members -= cut.members().len();
                self.keys.remove(&cut.key());
            }
        }
    }

    /// The inequalities that a solution breaks by more than `least`. `None` if stopped.
    pub fn violated(
        &mut self,
        solution: &Solution,
        least: f64,
        control: &Control,
    ) -> Option<Vec<Violated>> {
        self.searches += 1;
        let (mut marks, mut found) = (vec![Mark::default(); solution.len()], Vec::new());
        for chunk in self.cuts.chunks_mut(16) {
            control.go_on()?;
            for (cut, used) in chunk {
                let by = -cut.slack(solution, &mut marks);
                if by > least {
                    *used = self.searches;
                    found.push(Violated {
                        cut: Arc::clone(cut),
                        by,
                    });
                }
            }
        }
        Some(found)
    }
}

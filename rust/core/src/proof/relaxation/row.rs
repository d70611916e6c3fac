//! An inequality as a row of the linear programme.

use std::sync::Arc;

use crate::proof::cuts::{Cut, Mark};
use crate::support::lists::Lists;

/// For each port, the other end and the number of each column at it.
pub type Incidence = Lists<(u32, u32)>;

/// A cut, less multiples of the ports' degree equations that leave it few entries.
#[derive(Clone)]
pub struct Row {
    pub cut: Arc<Cut>,
    /// For each member of the cut, the multiple of its equation.
    pub shifts: Arc<[i8]>,
    /// The limits of the cut's own sum.
    pub lower: u32,
    pub upper: Option<u32>,
    /// Whether it is a branch's decision, and so must stay.
    pub is_decision: bool,
    /// The number of solutions in a row in which it did not bind.
    pub idle: u32,
}

/// A blank mark and shift for each port.
pub struct Scratch {
    pub marks: Vec<Mark>,
    shifts: Vec<i8>,
}

impl Scratch {
    pub fn new(len: usize) -> Self {
        Self {
            marks: vec![Mark::default(); len],
            shifts: vec![0; len],
        }
    }
}

impl Row {
    pub fn new(cut: Arc<Cut>, columns: &Incidence, scratch: &mut Scratch) -> Self {
        let Scratch { marks, shifts } = scratch;
        let members = cut.members();
        cut.with_marks(marks, |marks| {
            // A set is written by its edges inside if those are fewer than its edges out.
            let mut surplus = [0i32; 33];
            let sets = |mark: Mark| u64::from(mark.dominoes()) | u64::from(mark.handle) << 32;
            for &(port, mark) in members {
                for &(other, _) in columns.of(port) {
                    let shared = sets(marks[other as usize]);
                    for set in crate::proof::cuts::bits(sets(mark)) {
                        surplus[set] += if shared >> set & 1 == 1 { 1 } else { -2 };
                    }
                }
            }
            let inside = (0..33).fold(0, |all, set| all | u64::from(surplus[set] < 0) << set);
            for &(port, mark) in members {
                shifts[port as usize] = (sets(mark) & inside).count_ones() as i8;
            }
            for &(port, mark) in members {
                let zeroing = columns.of(port).iter().map(|&(other, _)| {
                    mark.coefficient(marks[other as usize]) as i8 - shifts[other as usize]
                });
                let zeros = |shift: i8| zeroing.clone().filter(|&wanted| wanted == shift).count();
                let mut best = (zeros(shifts[port as usize]), shifts[port as usize]);
                for shift in zeroing.clone().filter(|shift| shift.abs() < 32) {
                    if shift != best.1 && 2 * best.0 < columns.of(port).len() {
                        best = best.max((zeros(shift), shift));
                    }
                }
                shifts[port as usize] = best.1;
            }
        });
        let taken = members
            .iter()
            .map(|&(port, _)| std::mem::take(&mut shifts[port as usize]));
        Self {
            shifts: taken.collect(),
            lower: cut.least(),
            upper: None,
            is_decision: false,
            idle: 0,
            cut,
        }
    }

    /// The limits of the row's sum.
    pub fn limits(&self) -> (f64, f64) {
        let taken: f64 = self
            .shifts
            .iter()
            .map(|&shift| 2.0 * f64::from(shift))
            .sum();
        let upper = self.upper.map_or(f64::INFINITY, f64::from);
        (f64::from(self.lower) - taken, upper - taken)
    }

    /// Calls `visit` with each of `columns` that has an entry, and that entry.
    pub fn entries(
        &self,
        columns: &Incidence,
        scratch: &mut Scratch,
        mut visit: impl FnMut(u32, i32),
    ) {
        let Scratch { marks, shifts } = scratch;
        let members = self.cut.members();
        for (&(port, _), &shift) in members.iter().zip(&*self.shifts) {
            shifts[port as usize] = shift;
        }
        self.cut.with_marks(marks, |marks| {
            for &(port, mark) in members {
                for &(other, column) in columns.of(port) {
                    let far = marks[other as usize];
                    let taken =
                        i32::from(shifts[port as usize]) + i32::from(shifts[other as usize]);
                    let entry = mark.coefficient(far) as i32 - taken;
                    if entry != 0 && (port < other || far == Mark::default()) {
                        visit(column, entry);
                    }
                }
            }
        });
        members
            .iter()
            .for_each(|&(port, _)| shifts[port as usize] = 0);
    }
}

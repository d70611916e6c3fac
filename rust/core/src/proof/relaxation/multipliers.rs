//! The bound that any multipliers of the rows prove, in exact arithmetic.
//!
//! A tour's length is what the multipliers earn on the rows' limits, or more, plus its edges'
//! reduced costs. So it is no less than those earnings plus all negative reduced costs.

use super::row::Row;
use crate::proof::cuts::Mark;
use crate::support::lists::Lists;

/// Amounts are in fixed point, with this many bits below a port's cost.
pub const FRACTION_BITS: u32 = 24;
/// Multipliers are cut to this size, so that no sum can overflow.
const LARGEST: f64 = (1u128 << 90) as f64;

/// Multipliers as whole numbers.
pub struct Multipliers {
    /// What they earn on the limits.
    pub earnings: i128,
    /// For each port's degree equation.
    degrees: Vec<i128>,
    /// For each port, no less than its share of what any edge at it is charged.
    pub ceilings: Vec<i128>,
    rows: Vec<i128>,
    /// For each port, the rows with a multiplier that mark it, in order.
    marks: Lists<(u32, Mark)>,
}

impl Multipliers {
    /// Rounds `duals`, first of the degree equations and then of `rows`, each worth `unit` of a
    /// port's cost. `origins` are added to the former. Any values give a true bound.
    pub fn new(duals: &[f64], unit: f64, origins: impl Iterator<Item = i64>, rows: &[Row]) -> Self {
        let factor = unit * f64::from(1 << FRACTION_BITS);
        let whole = |dual: f64| (dual * factor).clamp(-LARGEST, LARGEST).round() as i128;
        let (of_ports, of_rows) = duals.split_at(duals.len() - rows.len());
        let shifted = |(&dual, origin)| whole(dual) + (i128::from(origin) << FRACTION_BITS);
        let mut degrees: Vec<i128> = of_ports.iter().zip(origins).map(shifted).collect();
        let (mut earnings, mut ceilings) = (0, vec![0; degrees.len()]);
        let mut multipliers = Vec::with_capacity(rows.len());
        for (row, &dual) in rows.iter().zip(of_rows) {
            let (multiplier, limit) = match (whole(dual), row.upper) {
                (rising @ 0.., _) => (rising, row.lower),
                (falling, Some(upper)) => (falling, upper),
                (_, None) => (0, 0),
            };
            multipliers.push(multiplier);
            earnings += multiplier * i128::from(limit);
            let members = row.cut.members().iter().zip(&*row.shifts);
            for (&(port, mark), &shift) in members.take_while(|_| multiplier != 0) {
                degrees[port as usize] -= multiplier * i128::from(shift);
                let most = mark.coefficient(Mark::default());
                ceilings[port as usize] += multiplier.max(0) * i128::from(most);
            }
        }
        ceilings
            .iter_mut()
            .zip(&degrees)
            .for_each(|(ceiling, own)| *ceiling += own);
        let binding = (0..)
            .zip(rows)
            .filter(|&(number, _)| multipliers[number as usize] != 0);
        let marks = binding.flat_map(|(number, row): (u32, _)| {
            row.cut
                .members()
                .iter()
                .map(move |&(port, mark)| (port, (number, mark)))
        });
        Self {
            earnings: earnings + 2 * degrees.iter().sum::<i128>(),
            marks: Lists::grouped(degrees.len(), marks),
            rows: multipliers,
            degrees,
            ceilings,
        }
    }

    /// What the rows charge for an edge. Its cost less this is its reduced cost.
    pub fn charge(&self, a: u32, b: u32) -> i128 {
        let (mut ours, mut theirs) = (self.marks.of(a), self.marks.of(b));
        crate::support::meter::count(1 + (ours.len() + theirs.len()) / 4);
        let mut charge = self.degrees[a as usize] + self.degrees[b as usize];
        while let Some(row) = ours
            .first()
            .into_iter()
            .chain(theirs.first())
            .map(|at| at.0)
            .min()
        {
            let take = |list: &mut &[(u32, Mark)]| match list.split_first() {
                Some((&(first, mark), rest)) if first == row => {
                    *list = rest;
                    mark
                }
                _ => Mark::default(),
            };
            let count = take(&mut ours).coefficient(take(&mut theirs));
            charge += self.rows[row as usize] * i128::from(count);
        }
        charge
    }
}

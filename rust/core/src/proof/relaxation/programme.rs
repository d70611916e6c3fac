//! A subproblem in the terms of a linear-programming solver.

use super::row::Scratch;
use super::subproblem::{Column, Subproblem, incidence};
use crate::support::lists::Lists;

/// A solver takes anything much larger for infinite.
const DEAREST: f64 = 1e15;

/// Rows or columns, with their limits and entries.
#[derive(Default)]
pub struct Sparse {
    /// The least value of each.
    pub lower: Vec<f64>,
    /// The greatest value of each.
    pub upper: Vec<f64>,
    /// Where the entries of each begin.
    pub starts: Vec<i32>,
    /// The column or row of each entry.
    pub indices: Vec<i32>,
    /// The value of each entry.
    pub values: Vec<f64>,
}

impl Sparse {
    fn begin(&mut self, (lower, upper): (f64, f64)) {
        self.lower.push(lower);
        self.upper.push(upper);
        self.starts.push(self.indices.len() as i32);
    }

    fn enter(&mut self, index: u32, value: i32) {
        self.indices.push(index as i32);
        self.values.push(value.into());
    }
}

impl Subproblem {
    /// The rows from `first` on.
    pub fn sparse_rows(&self, first: usize) -> Sparse {
        let (mut rows, mut scratch) = (Sparse::default(), Scratch::new(self.ports()));
        for port in first..self.ports() {
            rows.begin((2.0, 2.0));
            for &(_, column) in self.incidence.of(port as u32) {
                rows.enter(column, 1);
            }
        }
        for row in &self.rows[first.saturating_sub(self.ports())..] {
            rows.begin(row.limits());
            row.entries(&self.incidence, &mut scratch, |column, entry| {
                rows.enter(column, entry)
            });
        }
        rows
    }

    /// The costs of the columns from `first` on, and those columns in the first `rows` rows.
    pub fn sparse_columns(&self, first: usize, rows: usize) -> (Vec<f64>, Sparse) {
        let (new, mut scratch) = (
            incidence(self.ports(), &self.columns, first),
            Scratch::new(self.ports()),
        );
        let mut entries = Vec::new();
        for port in 0..rows.min(self.ports()) as u32 {
            entries.extend(new.of(port).iter().map(|&(_, column)| (column, (port, 1))));
        }
        for (row, number) in self.rows.iter().zip(self.ports() as u32..rows as u32) {
            row.entries(&new, &mut scratch, |column, entry| {
                entries.push((column, (number, entry)))
            });
        }
        let entries = Lists::grouped(self.columns.len(), entries.into_iter());
        let mut columns = Sparse::default();
        for (column, number) in self.columns.iter().zip(0..).skip(first) {
            columns.begin((f64::from(column.is_fixed), 1.0));
            entries
                .of(number)
                .iter()
                .for_each(|&(row, entry)| columns.enter(row, entry));
        }
        let cost =
            |column: &Column| (self.priced(column) / self.shared.unit).clamp(-DEAREST, DEAREST);
        (self.columns[first..].iter().map(cost).collect(), columns)
    }

    /// A column's cost with its ports' potentials. An edge that every route holds is free here,
    /// because its bonus would swamp the other costs.
    fn priced(&self, column: &Column) -> f64 {
        let ports = &self.shared.ports;
        let edge = ports.edge(column.a, column.b);
        if ports.is_ordinary(&edge) {
            ports.priced(&edge) as f64
        } else {
            0.0
        }
    }

    /// The programme's value for a tour of this length.
    pub fn objective(&self, length: i64) -> f64 {
        let ports = &self.shared.ports;
        let potential = |port: u32| i128::from(ports.potentials[port as usize]);
        let mut total = i128::from(length) * i128::from(ports.precision);
        total += 2 * (0..self.ports() as u32).map(potential).sum::<i128>();
        for column in self.columns.iter().filter(|column| column.is_fixed) {
            if !ports.is_ordinary(&ports.edge(column.a, column.b)) {
                total -= i128::from(column.cost) + potential(column.a) + potential(column.b);
            }
        }
        total as f64 / self.shared.unit
    }
}

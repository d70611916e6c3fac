//! A tour as an array with each city's position, for the descents.

use crate::Costs;

/// A cyclic order of cities that can be walked either way and rearranged.
#[derive(Default)]
pub(super) struct Ring {
    pub order: Vec<u32>,
    position: Vec<u32>,
    /// Running sums of what each edge costs more when travelled backwards. Asymmetric costs only,
    /// and emptied by every move.
    turning: Vec<i64>,
}

impl Ring {
    pub fn load(&mut self, tour: &[u32]) {
        self.order.clear();
        self.order.extend_from_slice(tour);
        self.position.resize(tour.len(), 0);
        for (position, &city) in tour.iter().enumerate() {
            self.position[city as usize] = position as u32;
        }
        self.turning.clear();
    }

    fn place(&self, city: u32) -> usize {
        self.position[city as usize] as usize
    }

    fn put(&mut self, position: usize, city: u32) {
        self.order[position] = city;
        self.position[city as usize] = position as u32;
    }

    fn beside(&self, position: usize, forwards: bool) -> usize {
        let cities = self.order.len();
        match forwards {
            true if position + 1 == cities => 0,
            true => position + 1,
            false if position == 0 => cities - 1,
            false => position - 1,
        }
    }

    /// The city after `city`, or before it.
    pub fn step(&self, city: u32, forwards: bool) -> u32 {
        self.order[self.beside(self.place(city), forwards)]
    }

    /// The number of edges on the forward path from `from` to `to`.
    pub fn span(&self, from: u32, to: u32) -> usize {
        let (from, to) = (self.place(from), self.place(to));
        if from <= to {
            to - from
        } else {
            to + self.order.len() - from
        }
    }

    /// What the forward path from `from` to `to` costs more when travelled backwards.
    pub fn turning_cost(&mut self, costs: &Costs, from: u32, to: u32) -> i64 {
        if costs.is_symmetric() {
            return 0;
        }
        if self.turning.is_empty() {
            self.turning.push(0);
            for position in 0..self.order.len() {
                let (a, b) = (
                    self.order[position],
                    self.order[self.beside(position, true)],
                );
                self.turning
                    .push(self.turning[position] + costs.get(b, a) - costs.get(a, b));
            }
        }
        let (from, to) = (self.place(from), self.place(to));
        let whole_turn = if from <= to {
            0
        } else {
            self.turning[self.order.len()]
        };
        self.turning[to] - self.turning[from] + whole_turn
    }

    /// Reverses the forward path from `from` to `to`.
    pub fn reverse(&mut self, from: u32, to: u32) {
        let (mut left, mut right) = (self.place(from), self.place(to));
        for _ in 0..self.span(from, to).div_ceil(2) {
            let (a, b) = (self.order[left], self.order[right]);
            self.put(left, b);
            self.put(right, a);
            (left, right) = (self.beside(left, true), self.beside(right, false));
        }
        self.turning.clear();
    }

    /// Moves the forward path from `from` to `to` so that it follows `target`, as it is.
    pub fn relocate(&mut self, from: u32, to: u32, target: u32) {
        let beyond = self.step(target, true);
        // Three reversals exchange two adjacent paths; the shorter way round is quicker.
        let (first, second) = if self.span(to, target) <= self.span(beyond, from) {
            ((from, to), (self.step(to, true), target))
        } else {
            ((beyond, self.step(from, false)), (from, to))
        };
        self.reverse(first.0, first.1);
        self.reverse(second.0, second.1);
        self.reverse(first.1, second.0);
    }
}

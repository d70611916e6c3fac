//! An array tour that prices and makes reversals, swaps and insertions.

use crate::Costs;

/// One change to a tour. A path runs forwards from its first city to its last.
#[derive(Clone, Copy, Debug)]
pub enum Move {
    /// Reverse the path between two cities, both included.
    Reverse(u32, u32),
    /// Exchange two cities.
    Swap(u32, u32),
    /// Move the path `first..=last` to just behind the city `behind`.
    Insert {
        /// The path's first city.
        first: u32,
        /// Its last.
        last: u32,
        /// The city that it will follow.
        behind: u32,
    },
}

/// A tour that is changed in place.
pub struct PricedTour<'a> {
    costs: &'a Costs,
    order: &'a mut [u32],
    position: Vec<u32>,
    /// Entry `i` is the extra cost of driving `order[..=i]` backwards; empty when out of date.
    extra_backwards: Vec<i64>,
}

impl<'a> PricedTour<'a> {
    /// Takes hold of `order`.
    pub fn new(costs: &'a Costs, order: &'a mut [u32]) -> Self {
        let mut position = vec![0; order.len()];
        for (index, &city) in order.iter().enumerate() {
            position[city as usize] = index as u32;
        }
        Self {
            costs,
            order,
            position,
            extra_backwards: Vec::new(),
        }
    }

    /// The city after `city`.
    #[inline]
    pub fn next(&self, city: u32) -> u32 {
        self.ahead(city, 1)
    }

    /// The city before `city`.
    #[inline]
    pub fn previous(&self, city: u32) -> u32 {
        self.ahead(city, self.order.len() - 1)
    }

    /// The city after `city`, or before it.
    #[inline]
    pub fn step(&self, city: u32, forwards: bool) -> u32 {
        if forwards {
            self.next(city)
        } else {
            self.previous(city)
        }
    }

    /// The cities in visiting order.
    pub fn order(&self) -> &[u32] {
        self.order
    }

    /// The city `steps` (at most one lap) after `city`.
    #[inline]
    pub fn ahead(&self, city: u32, steps: usize) -> u32 {
        self.order[self.wrap(self.index(city) + steps)]
    }

    /// The number of edges from `from` forwards to `to`.
    #[inline]
    pub fn steps(&self, from: u32, to: u32) -> usize {
        self.wrap(self.index(to) + self.order.len() - self.index(from))
    }

    /// The change in length, or `None` if the move is impossible or would change nothing.
    #[inline(always)]
    pub fn price(&mut self, change: Move) -> Option<i64> {
        let costs = self.costs;
        let cost = |tail, head| costs.get(tail, head);
        match change {
            Move::Reverse(first, last) => {
                let (before, after) = (self.previous(first), self.next(last));
                if first == last || after == first {
                    return None;
                }
                let added = cost(before, last) + cost(first, after);
                let removed = cost(before, first) + cost(last, after);
                Some(added - removed + self.cost_of_turning(first, last))
            }
            Move::Swap(a, b) if a == b => None,
            Move::Swap(a, b) => {
                let (a, b) = if self.next(b) == a { (b, a) } else { (a, b) };
                let (before_a, after_a) = (self.previous(a), self.next(a));
                let (before_b, after_b) = (self.previous(b), self.next(b));
                let outer =
                    cost(before_a, b) + cost(a, after_b) - cost(before_a, a) - cost(b, after_b);
                let inner = if after_a == b {
                    cost(b, a) - cost(a, b)
                } else {
                    cost(b, after_a) + cost(before_b, a) - cost(a, after_a) - cost(before_b, b)
                };
                Some(outer + inner)
            }
            Move::Insert {
                first,
                last,
                behind,
            } => {
                let (before, after) = (self.previous(first), self.next(last));
                if behind == before || self.steps(first, behind) <= self.steps(first, last) {
                    return None;
                }
                let beyond = self.next(behind);
                let added = cost(before, after) + cost(behind, first) + cost(last, beyond);
                Some(added - cost(before, first) - cost(last, after) - cost(behind, beyond))
            }
        }
    }

    /// Makes a move that has a price.
    ///
    /// With symmetric costs, reversing more than half of the tour reverses the rest instead.
    pub fn make(&mut self, change: Move) {
        let cities = self.order.len();
        self.extra_backwards.clear();
        match change {
            Move::Reverse(first, last) => {
                let count = self.steps(first, last) + 1;
                if self.costs.is_symmetric() && 2 * count > cities {
                    self.reverse(self.wrap(self.index(last) + 1), cities - count);
                } else {
                    self.reverse(self.index(first), count);
                }
            }
            Move::Swap(a, b) => self.exchange(self.index(a), self.index(b)),
            Move::Insert {
                first,
                last,
                behind,
            } => {
                // The three cuts leave three paths, and any two of them may trade places.
                let starts = [first, self.next(last), self.next(behind)];
                let counts = [0, 1, 2].map(|path| self.steps(starts[path], starts[(path + 1) % 3]));
                let longest = (0..3).max_by_key(|&path| counts[path]).unwrap_or(0);
                let (left, right) = ((longest + 1) % 3, (longest + 2) % 3);
                let start = self.index(starts[left]);
                self.reverse(start, counts[left]);
                self.reverse(self.wrap(start + counts[left]), counts[right]);
                self.reverse(start, counts[left] + counts[right]);
            }
        }
    }

    /// What the edges inside a path cost more when it is driven backwards.
    #[inline]
    pub fn cost_of_turning(&mut self, first: u32, last: u32) -> i64 {
        if self.costs.is_symmetric() {
            return 0;
        }
        if self.extra_backwards.is_empty() {
            self.sum_extra_backwards();
        }
        let (from, to) = (self.index(first), self.index(last));
        let lap = if to < from {
            self.extra_backwards[self.order.len()]
        } else {
            0
        };
        self.extra_backwards[to] - self.extra_backwards[from] + lap
    }

    fn sum_extra_backwards(&mut self) {
        let mut sum = 0;
        self.extra_backwards.push(sum);
        for index in 0..self.order.len() {
            let (tail, head) = (self.order[index], self.order[self.wrap(index + 1)]);
            sum += self.costs.get(head, tail) - self.costs.get(tail, head);
            self.extra_backwards.push(sum);
        }
    }

    fn reverse(&mut self, start: usize, count: usize) {
        for step in 0..count / 2 {
            self.exchange(self.wrap(start + step), self.wrap(start + count - 1 - step));
        }
    }

    #[inline]
    fn exchange(&mut self, i: usize, j: usize) {
        self.order.swap(i, j);
        self.position[self.order[i] as usize] = i as u32;
        self.position[self.order[j] as usize] = j as u32;
    }

    #[inline]
    fn index(&self, city: u32) -> usize {
        self.position[city as usize] as usize
    }

    #[inline]
    fn wrap(&self, index: usize) -> usize {
        if index >= self.order.len() {
            index - self.order.len()
        } else {
            index
        }
    }
}

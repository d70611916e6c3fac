//! Crossovers: each writes one child of two parents.

use std::hint::select_unpredictable;

use super::mutation::stretch;
use crate::Costs;

/// Scratch space for the crossovers that cut their parents at two positions.
pub struct Cutter {
    /// Per city: a mark or a position, as each crossover needs.
    notes: Vec<u32>,
    kept: Vec<u32>,
}

impl Cutter {
    /// Scratch space for tours of `cities` cities.
    pub fn new(cities: usize) -> Self {
        Self {
            notes: vec![0; cities],
            kept: vec![0; cities + 1],
        }
    }

    fn mark(&mut self, cities: &[u32]) {
        self.notes.fill(0);
        for &city in cities {
            self.notes[city as usize] = 1;
        }
    }

    /// The cities of `parts` whose mark is `mark`. Has no branch, as marks are unpredictable.
    fn select(&mut self, parts: [&[u32]; 2], mark: u32) -> &[u32] {
        let mut count = 0;
        for part in parts {
            for &city in part {
                self.kept[count] = city;
                count += usize::from(self.notes[city as usize] == mark);
            }
        }
        &self.kept[..count]
    }

    /// OX: keeps a stretch of `first` in place, and fills up from behind it in `second`'s order.
    pub fn order(
        &mut self,
        first: &[u32],
        second: &[u32],
        cuts: (usize, usize),
        child: &mut [u32],
    ) {
        let (low, high) = stretch(cuts).into_inner();
        self.mark(&first[low..=high]);
        let rest = self.select([&second[high + 1..], &second[..=high]], 0);
        let (behind, before) = rest.split_at(rest.len() - low);
        child[..low].copy_from_slice(before);
        child[low..=high].copy_from_slice(&first[low..=high]);
        child[high + 1..].copy_from_slice(behind);
    }

    /// PMX: keeps a stretch of `first` in place, and elsewhere as many of `second`'s positions
    /// as it can.
    pub fn partially_mapped(
        &mut self,
        first: &[u32],
        second: &[u32],
        cuts: (usize, usize),
        child: &mut [u32],
    ) {
        child.copy_from_slice(second);
        for (position, &city) in second.iter().enumerate() {
            self.notes[city as usize] = position as u32;
        }
        for position in stretch(cuts) {
            let source = self.notes[first[position] as usize];
            self.notes[child[position] as usize] = source;
            child.swap(position, source as usize);
        }
    }

    /// The OX of Wu et al. 2021: a stretch of `second`, then the other cities in `first`'s order.
    pub fn front(
        &mut self,
        first: &[u32],
        second: &[u32],
        cuts: (usize, usize),
        child: &mut [u32],
    ) {
        let piece = &second[stretch(cuts)];
        self.mark(piece);
        child[..piece.len()].copy_from_slice(piece);
        child[piece.len()..].copy_from_slice(self.select([first, &[]], 0));
    }

    /// Copies the path of `second` that starts at position `span.0` and has `span.1` further
    /// cities, and goes on from its last city in `first`'s order.
    ///
    /// Unlike OX, it does not care where either parent starts.
    pub fn graft(
        &mut self,
        first: &[u32],
        second: &[u32],
        span: (usize, usize),
        child: &mut [u32],
    ) {
        child.copy_from_slice(second);
        child.rotate_left(span.0);
        let (path, rest) = child.split_at_mut(span.1 + 1);
        let end = first
            .iter()
            .position(|&city| city == path[span.1])
            .unwrap_or(0);
        self.mark(path);
        rest.copy_from_slice(self.select([&first[end..], &first[..end]], 0));
    }

    /// Takes the cities of `first` at position `span.0` and the `span.1` positions after it, and
    /// puts them in `second`'s order. The child starts with them.
    pub fn reorder(
        &mut self,
        first: &[u32],
        second: &[u32],
        span: (usize, usize),
        child: &mut [u32],
    ) {
        child.copy_from_slice(first);
        child.rotate_left(span.0);
        let path = &mut child[..=span.1];
        self.mark(path);
        path.copy_from_slice(self.select([second, &[]], 1));
    }
}

/// Scratch space for the heuristic crossover: per city, `[next, previous]` in each parent.
pub struct Walker {
    links: Vec<[[u32; 2]; 2]>,
}

impl Walker {
    /// Scratch space for tours of `cities` cities.
    pub fn new(cities: usize) -> Self {
        Self {
            links: vec![[[0; 2]; 2]; cities],
        }
    }

    /// From `start`, goes again and again to the nearer of the two parents' next unvisited cities
    /// (the second's on a tie).
    ///
    /// `backwards` walks against the parents' direction and fills the child from its end, so the
    /// child runs the way its parents do.
    pub fn cross(
        &mut self,
        costs: &Costs,
        parents: [&[u32]; 2],
        start: u32,
        backwards: bool,
        child: &mut [u32],
    ) {
        for (side, parent) in parents.into_iter().enumerate() {
            let mut previous = parent[parent.len() - 1];
            for &city in parent {
                self.links[previous as usize][side][0] = city;
                self.links[city as usize][side][1] = previous;
                previous = city;
            }
        }
        let mut city = start;
        for slot in child.iter_mut() {
            *slot = city;
            let [first, second] = self.links[city as usize];
            self.links[first[1] as usize][0][0] = first[0];
            self.links[first[0] as usize][0][1] = first[1];
            self.links[second[1] as usize][1][0] = second[0];
            self.links[second[0] as usize][1][1] = second[1];
            let (one, other) = (
                first[usize::from(backwards)],
                second[usize::from(backwards)],
            );
            city = if one == other {
                one
            } else if backwards && !costs.is_symmetric() {
                select_unpredictable(costs.get(one, city) < costs.get(other, city), one, other)
            } else {
                select_unpredictable(costs.get(city, one) < costs.get(city, other), one, other)
            };
        }
        if backwards {
            child.reverse();
        }
    }
}

//! The fragments from which greedy tours grow.

use crate::spatial::Unvisited;
use crate::support::links::walk;
use crate::{Control, Costs, NONE};

/// Disjoint paths that grow into a tour.
pub struct Paths {
    symmetric: bool,
    /// Each city's neighbours; with directed edges, its predecessor and then its successor.
    links: Vec<[u32; 2]>,
    /// For a city that ends a path, the other end.
    far_end: Vec<u32>,
}

impl Paths {
    /// Every city on its own.
    pub fn new(len: usize, symmetric: bool) -> Self {
        Self {
            symmetric,
            links: vec![[NONE; 2]; len],
            far_end: (0..len as u32).collect(),
        }
    }

    pub(super) fn far_end(&self, city: u32) -> u32 {
        self.far_end[city as usize]
    }

    pub(super) fn can_leave(&self, city: u32) -> bool {
        self.links[city as usize][1] == NONE
    }

    pub(super) fn can_enter(&self, city: u32) -> bool {
        self.links[city as usize][usize::from(self.symmetric)] == NONE
    }

    pub(super) fn fits(&self, from: u32, to: u32) -> bool {
        from != to && self.can_leave(from) && self.can_enter(to) && self.far_end(from) != to
    }

    /// Adds an edge if it joins the ends of two paths.
    #[inline]
    pub fn add(&mut self, from: u32, to: u32) -> bool {
        if !self.fits(from, to) {
            return false;
        }
        for (city, other, directed_slot) in [(from, to, 1), (to, from, 0)] {
            let links = &mut self.links[city as usize];
            links[if self.symmetric {
                usize::from(links[0] != NONE)
            } else {
                directed_slot
            }] = other;
        }
        let (first, last) = (self.far_end(from), self.far_end(to));
        (self.far_end[first as usize], self.far_end[last as usize]) = (last, first);
        true
    }

    /// Strings the paths together, each followed by the one that starts nearest to its end.
    pub fn into_tour(self, costs: &Costs, control: &Control) -> Vec<u32> {
        let len = self.links.len();
        let entries: Vec<_> = (0..len as u32)
            .filter(|&city| self.can_enter(city))
            .collect();
        let mut city = entries[0];
        let mut open = Unvisited::new(costs, entries, control);
        let mut tour = Vec::with_capacity(len);
        while city != NONE {
            let last = self.far_end(city);
            open.remove(city);
            open.remove(last);
            let side = usize::from(self.links[city as usize][0] == NONE);
            tour.extend(walk(&self.links, city, side));
            city = open.nearest(last, control);
        }
        tour
    }
}

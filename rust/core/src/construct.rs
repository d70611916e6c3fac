//! Tours built from nothing.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::neighbours::Unvisited;
use crate::{Control, Costs, NONE, Neighbours};

/// Goes from `start` to the nearest unvisited city, again and again.
pub fn nearest_neighbour(
    costs: &Costs,
    neighbours: &Neighbours,
    start: u32,
    control: &Control,
) -> Vec<u32> {
    let mut unvisited = Unvisited::new(costs, (0..costs.len() as u32).collect(), control);
    let mut tour = Vec::with_capacity(costs.len());
    let mut city = start;
    while city != NONE {
        tour.push(city);
        unvisited.remove(city);
        let listed = neighbours
            .of(city)
            .iter()
            .find(|&&other| unvisited.contains(other));
        city = listed
            .copied()
            .unwrap_or_else(|| unvisited.nearest(city, control));
    }
    tour
}

/// Takes the cheapest edge that still fits a tour, again and again; ties go by index.
///
/// Every loose end keeps its cheapest fitting edge on offer, so no list of all edges is needed.
pub fn greedy_edge(costs: &Costs, neighbours: &Neighbours, control: &Control) -> Vec<u32> {
    let len = costs.len();
    let mut paths = Paths::new(len, costs.is_symmetric());
    let mut open = Unvisited::new(costs, (0..len as u32).collect(), control);
    let cheapest = |from: u32, paths: &Paths, open: &Unvisited| {
        let listed = neighbours
            .of(from)
            .iter()
            .copied()
            .find(|&to| paths.fits(from, to));
        let to = listed.unwrap_or_else(|| open.nearest_but(from, paths.far_end(from), control));
        (to != NONE).then(|| Reverse((costs.get(from, to), from, to)))
    };
    let mut offers: BinaryHeap<_> = (0..len as u32)
        .filter_map(|from| cheapest(from, &paths, &open))
        .collect();
    while let Some(Reverse((_, from, to))) = offers.pop() {
        if paths.add(from, to) {
            [from, to]
                .into_iter()
                .filter(|&city| !paths.can_enter(city))
                .for_each(|city| open.remove(city));
        }
        if paths.can_leave(from) && !control.gave_up() {
            offers.extend(cheapest(from, &paths, &open));
        }
    }
    paths.into_tour(costs, control)
}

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

    fn far_end(&self, city: u32) -> u32 {
        self.far_end[city as usize]
    }

    fn can_leave(&self, city: u32) -> bool {
        self.links[city as usize][1] == NONE
    }

    fn can_enter(&self, city: u32) -> bool {
        self.links[city as usize][usize::from(self.symmetric)] == NONE
    }

    fn fits(&self, from: u32, to: u32) -> bool {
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
            let mut previous = NONE;
            while previous != last {
                tour.push(city);
                let [a, b] = self.links[city as usize];
                (previous, city) = (city, if a == previous { b } else { a });
            }
            city = open.nearest(last, control);
        }
        tour
    }
}

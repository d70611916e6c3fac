//! A shrinking set of cities that answers which of them is nearest.

use super::kd_tree::{KdTree, Node, Query};
use crate::{Control, Costs, NONE};

/// The most cities that a scan searches sooner than a spatial index does.
const SCANNED_CITIES: usize = 200;

/// The cities that a construction has yet to reach.
pub struct Unvisited<'a> {
    costs: &'a Costs,
    members: Vec<u32>,
    /// Where each city stands in `members`, or [`NONE`].
    place: Vec<u32>,
    index: Option<Index>,
}

struct Index {
    tree: KdTree,
    /// The slot of each city that was ever a member.
    slot: Vec<u32>,
    /// How many members have left each node.
    gone: Vec<u32>,
}

impl<'a> Unvisited<'a> {
    /// The set of `members`.
    pub fn new(costs: &'a Costs, members: Vec<u32>, control: &Control) -> Self {
        let places = |cities: &[u32]| {
            let mut place = vec![NONE; costs.len()];
            cities
                .iter()
                .zip(0..)
                .for_each(|(&city, at)| place[city as usize] = at);
            place
        };
        let index = costs
            .points()
            .filter(|_| members.len() > SCANNED_CITIES)
            .map(|points| {
                let located = members
                    .iter()
                    .copied()
                    .filter(|&city| city < costs.located());
                let tree = KdTree::new(points, located.collect(), control);
                Index {
                    slot: places(tree.order()),
                    gone: vec![0; tree.node_count()],
                    tree,
                }
            });
        Self {
            costs,
            place: places(&members),
            members,
            index,
        }
    }

    /// Whether `city` is still in the set.
    #[inline]
    pub fn contains(&self, city: u32) -> bool {
        self.place
            .get(city as usize)
            .is_some_and(|&place| place != NONE)
    }

    /// Takes `city` out, if it is in.
    pub fn remove(&mut self, city: u32) {
        if !self.contains(city) {
            return;
        }
        let place = self.place[city as usize];
        self.members.swap_remove(place as usize);
        if let Some(&moved) = self.members.get(place as usize) {
            self.place[moved as usize] = place;
        }
        self.place[city as usize] = NONE;
        if let Some(index) = self
            .index
            .as_mut()
            .filter(|index| index.slot[city as usize] != NONE)
        {
            let slot = index.slot[city as usize] as usize;
            let mut next = Some(index.tree.root());
            while let Some(node) = next {
                index.gone[node.id] += 1;
                next = node
                    .children()
                    .map(|[left, right]| if slot < left.end { left } else { right });
            }
        }
    }

    /// The member cheapest to reach from `city`, or [`NONE`]. Once stopped, any member.
    pub fn nearest(&self, city: u32, control: &Control) -> u32 {
        self.nearest_but(city, city, control)
    }

    /// Like [`Self::nearest`], but never `excluded`.
    pub fn nearest_but(&self, city: u32, excluded: u32, control: &Control) -> u32 {
        let allowed = |other: &u32| *other != city && *other != excluded;
        let mut others = self.members.iter().copied().filter(allowed);
        if self.members.len() > SCANNED_CITIES && control.stopped() {
            return others.next().unwrap_or(NONE);
        }
        let price = |other: u32| (self.costs.get(city, other), other);
        let cheapest = match &self.index {
            Some(index) if index.slot[city as usize] != NONE => {
                let mut query = Closest {
                    set: self,
                    index,
                    skipped: [city, excluded],
                    best: (f64::INFINITY, NONE),
                };
                index
                    .tree
                    .search(index.slot[city as usize] as usize, &mut query);
                let offers = (self.costs.shortcuts(city).cities())
                    .chain([query.best.1])
                    .filter(|&other| self.contains(other));
                offers.filter(allowed).map(price).min()
            }
            _ => others.map(price).min(),
        };
        cheapest.map_or(NONE, |(_, other)| other)
    }
}

struct Closest<'a> {
    set: &'a Unvisited<'a>,
    index: &'a Index,
    skipped: [u32; 2],
    best: (f64, u32),
}

impl Query for Closest<'_> {
    fn wants(&self, node: Node, separation: f64) -> bool {
        separation < self.best.0 && (self.index.gone[node.id] as usize) < node.end - node.start
    }

    fn visit(&mut self, slot: usize, separation: f64) {
        let city = self.index.tree.order()[slot];
        if separation < self.best.0 && self.set.contains(city) && !self.skipped.contains(&city) {
            self.best = (separation, city);
        }
    }
}

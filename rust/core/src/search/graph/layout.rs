//! How a graph's nodes stand for the problem's cities.
//!
//! Points are renumbered so that near ones are near in memory, and identical ones share a node.
//! An asymmetric city becomes two nodes, one to arrive at and one to leave from, with a fixed edge
//! between them (Jonker and Volgenant 1983).

use std::sync::Arc;

use crate::spatial::kd_tree::KdTree;
use crate::{Control, Costs, NONE};

/// Duplicates are left apart rather than shrink the graph below this.
const FEWEST_NODES: usize = 8;

/// The translation between tours of cities and tours of nodes.
pub struct Layout {
    /// The problem's costs.
    pub original: Arc<Costs>,
    /// The costs between places. A place is a city and its duplicates.
    pub places: Arc<Costs>,
    /// The first city at each place.
    first_city: Vec<u32>,
    /// The next city at the same place, or [`NONE`].
    next_city: Vec<u32>,
    /// The place that a city is the first of, or [`NONE`].
    place: Vec<u32>,
}

impl Layout {
    /// Lays out `original`. For points, also returns a tree whose slots are the places.
    /// `None` if stopped.
    pub fn new(
        original: Arc<Costs>,
        merge_duplicates: bool,
        control: &Control,
    ) -> Option<(Self, Option<KdTree>)> {
        let mut next_city = vec![NONE; original.len()];
        let mut tree = original.points().map(|points| {
            let firsts = if merge_duplicates {
                chain_duplicates(&original, &mut next_city, control)
            } else {
                (0..points.len() as u32).collect()
            };
            KdTree::new(points, firsts, control)
        });
        control.go_on()?;
        let located = tree.as_ref().map(KdTree::order);
        let first_city: Vec<_> = match located {
            Some(order) => order.iter().copied().chain(original.helper()).collect(),
            None => (0..original.len() as u32).collect(),
        };
        let renumbered = located.and_then(|order| original.subset(order, control));
        let places = renumbered.map_or_else(|| Arc::clone(&original), Arc::new);
        let mut place = vec![NONE; original.len()];
        first_city
            .iter()
            .zip(0..)
            .for_each(|(&city, at)| place[city as usize] = at);
        tree.iter_mut().for_each(KdTree::forget_order);
        control.go_on()?;
        Some((
            Self {
                original,
                places,
                first_city,
                next_city,
                place,
            },
            tree,
        ))
    }

    /// Whether each place has two nodes: `2 * place` to arrive and `2 * place + 1` to leave.
    pub fn is_doubled(&self) -> bool {
        !self.places.is_symmetric()
    }

    /// The number of nodes.
    pub fn len(&self) -> usize {
        self.places.len() << usize::from(self.is_doubled())
    }

    /// The nodes of a tour of places.
    pub fn nodes_of_places(&self, places: Vec<u32>) -> Vec<u32> {
        if !self.is_doubled() {
            return places;
        }
        places
            .into_iter()
            .flat_map(|place| [2 * place, 2 * place + 1])
            .collect()
    }

    /// The nodes of a tour of cities.
    pub fn nodes(&self, cities: &[u32]) -> Vec<u32> {
        let places = cities.iter().map(|&city| self.place[city as usize]);
        self.nodes_of_places(places.filter(|&place| place != NONE).collect())
    }

    /// The cities of a tour of nodes.
    pub fn cities(&self, nodes: &[u32]) -> Vec<u32> {
        if self.is_doubled() {
            let mut cities: Vec<_> = nodes.iter().step_by(2).map(|node| node / 2).collect();
            let starts_with_pair = nodes[0] / 2 == nodes[1] / 2;
            if starts_with_pair != nodes[0].is_multiple_of(2) {
                cities.reverse();
            }
            return cities;
        }
        let mut cities = Vec::with_capacity(self.original.len());
        for &node in nodes {
            let mut city = self.first_city[node as usize];
            while city != NONE {
                cities.push(city);
                city = self.next_city[city as usize];
            }
        }
        cities
    }
}

/// Links identical points through `next_city`, and returns the first of each kind.
fn chain_duplicates(costs: &Costs, next_city: &mut [u32], control: &Control) -> Vec<u32> {
    let Some(points) = costs.points() else {
        return Vec::new();
    };
    let fingerprint = |city: u32| {
        let mix = |hash: u64, value: &f64| {
            let product = u128::from(hash ^ value.to_bits()) * 0x9E37_79B9_7F4A_7C15;
            product as u64 ^ (product >> 64) as u64
        };
        points.at(city).iter().fold(1, mix) as usize
    };
    let mut table = vec![NONE; (2 * points.len()).next_power_of_two()];
    let mask = table.len() - 1;
    let mut firsts = Vec::with_capacity(points.len());
    for city in 0..points.len() as u32 {
        if city % 4096 == 4095 && control.stopped() {
            break;
        }
        let nodes_at_most = firsts.len() + points.len() - city as usize;
        if costs.partners(city) != [NONE; 2] || nodes_at_most <= FEWEST_NODES {
            firsts.push(city);
            continue;
        }
        let mut slot = fingerprint(city) & mask;
        while table[slot] != NONE && points.at(table[slot]) != points.at(city) {
            slot = (slot + 1) & mask;
        }
        match std::mem::replace(&mut table[slot], city) {
            NONE => firsts.push(city),
            twin => next_city[twin as usize] = city,
        }
    }
    firsts
}

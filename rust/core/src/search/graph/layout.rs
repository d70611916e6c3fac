//! How a graph's nodes stand for the problem's cities.
//!
//! Points are renumbered so that near ones are near in memory, and identical ones share a node.

use std::sync::Arc;

use crate::spatial::kd_tree::KdTree;
use crate::{Control, Costs, NONE};

/// Duplicates are left apart rather than shrink the graph below this.
const FEWEST_NODES: usize = 8;

/// The translation between tours of cities and tours of nodes.
#[derive(Clone)]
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
        let order = tree.as_ref().map(KdTree::order);
        let unindexed = order.map_or(0, |_| original.located())..original.len() as u32;
        let indexed = order.unwrap_or_default().iter().copied();
        let first_city: Vec<_> = indexed.chain(unindexed).collect();
        let renumbered = order.and_then(|order| original.subset(order, control));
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

    /// The layout of a directed matrix in which directions are left out of account.
    pub fn undirected(&self, control: &Control) -> Option<Self> {
        Some(Self {
            original: Arc::clone(&self.original),
            places: Arc::new(self.places.both_ways(control)?),
            first_city: self.first_city.clone(),
            next_city: self.next_city.clone(),
            place: self.place.clone(),
        })
    }

    /// The nodes of a tour of cities.
    pub fn nodes(&self, cities: &[u32]) -> Vec<u32> {
        let places = cities.iter().map(|&city| self.place[city as usize]);
        places.filter(|&place| place != NONE).collect()
    }

    /// The cities of a tour of nodes, in the shorter direction if the nodes have none.
    pub fn cities(&self, nodes: &[u32]) -> Vec<u32> {
        let mut cities = Vec::with_capacity(self.original.len());
        for &node in nodes {
            let mut city = self.first_city[node as usize];
            while city != NONE {
                cities.push(city);
                city = self.next_city[city as usize];
            }
        }
        if self.places.is_symmetric() && !self.original.is_symmetric() {
            let forwards = self.original.tour_length(&cities);
            cities.reverse();
            if forwards <= self.original.tour_length(&cities) {
                cities.reverse();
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
        if costs.has_required_edge(city) || nodes_at_most <= FEWEST_NODES {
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

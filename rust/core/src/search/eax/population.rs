//! The tours of the genetic algorithm, and one generation of it.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::frequencies::Frequencies;
use super::mating::{Individual, Mating, Nursery, Parents};
use crate::search::graph::Graph;
use crate::search::lk::Descent;
use crate::search::tour::Tour;
use crate::{Control, Random};

/// Tours, with the counts of their edges.
pub struct Population {
    individuals: Vec<Individual>,
    /// Each tour's sorted neighbours of every node, as of the last generation.
    links: Vec<Vec<[u32; 2]>>,
    frequencies: Frequencies,
}

fn sorted_neighbours(tour: &Tour, node: u32) -> [u32; 2] {
    let [a, b] = tour.neighbours(node);
    [a.min(b), a.max(b)]
}

impl Population {
    /// A population with no tours yet.
    pub fn new(graph: &Graph) -> Self {
        Self {
            individuals: Vec::new(),
            links: Vec::new(),
            frequencies: Frequencies::new(graph.len()),
        }
    }

    /// Adds a tour of nodes.
    pub fn add(&mut self, graph: &Graph, order: Vec<u32>) {
        crate::edges(&order).for_each(|(a, b)| self.frequencies.change(a, b, true));
        let (length, tour) = (graph.length(&order), Tour::new(order));
        self.links.push(
            (0..tour.len() as u32)
                .map(|node| sorted_neighbours(&tour, node))
                .collect(),
        );
        self.individuals.push(Individual {
            tour,
            length,
            changes: Vec::new(),
        });
        self.frequencies.resize(self.individuals.len());
    }

    /// Adds `count` Lin-Kernighan tours, each from its own start and improved by `kicks` kicks.
    pub fn grow(
        &mut self,
        graph: &Graph,
        count: usize,
        kicks: usize,
        seed: u64,
        control: &Control,
    ) {
        let mut orders = vec![Vec::new(); count];
        control.for_each(
            orders.iter_mut().enumerate(),
            2_000 * graph.len(),
            Descent::default,
            |descent, (row, order)| {
                let mut random = Random::stream(seed, row);
                descent.load(graph, graph.random_greedy_tour(&mut random, control));
                descent.activate_all();
                descent.descend(graph, control);
                descent.kick(graph, kicks, &mut random, control);
                order.extend(descent.order());
            },
        );
        orders
            .into_iter()
            .filter(|order| !order.is_empty())
            .for_each(|order| self.add(graph, order));
    }

    /// Mates each tour with the next in a random ring, and returns the number of children made.
    ///
    /// Every mating sees the population as the generation began, so threads change nothing.
    pub fn breed(&mut self, graph: &Graph, mating: Mating, seed: u64, control: &Control) -> usize {
        let count = self.individuals.len();
        let mut ring: Vec<u32> = (0..count as u32).collect();
        Random::stream(seed, count).shuffle(&mut ring);
        let mut partners = vec![(0, 0); count];
        crate::edges(&ring).for_each(|(a, b)| {
            partners[a as usize] = (b as usize, self.individuals[b as usize].length)
        });
        let children = AtomicUsize::new(0);
        let (links, frequencies) = (&self.links, &self.frequencies);
        control.for_each(
            self.individuals.iter_mut().enumerate(),
            50 * graph.len(),
            Nursery::default,
            |nursery, (row, a)| {
                let (partner, length_of_b) = partners[row];
                let parents = Parents {
                    graph,
                    frequencies,
                    a: &links[row],
                    b: &links[partner],
                    length_of_b,
                };
                let made =
                    nursery.mate(a, &parents, mating, &mut Random::stream(seed, row), control);
                children.fetch_add(made, Ordering::Relaxed);
            },
        );
        for (individual, links) in self.individuals.iter_mut().zip(&mut self.links) {
            // Arrivals first: one child may bring back an edge that another took away.
            individual.changes.sort_by_key(|&(_, _, comes)| !comes);
            for (a, b, comes) in individual.changes.drain(..) {
                self.frequencies.change(a, b, comes);
                links[a as usize] = sorted_neighbours(&individual.tour, a);
                links[b as usize] = sorted_neighbours(&individual.tour, b);
            }
        }
        children.into_inner()
    }

    /// The tours' lengths in the graph's costs, which differ from the problem's by scale and shift.
    pub fn lengths(&self) -> impl Iterator<Item = i64> + '_ {
        self.individuals.iter().map(|individual| individual.length)
    }

    /// The shortest tour's nodes.
    pub fn best(&self) -> Option<&[u32]> {
        self.individuals
            .iter()
            .min_by_key(|individual| individual.length)
            .map(|best| best.tour.order())
    }

    /// The edge entropy, which falls to zero as the tours become equal.
    pub fn entropy(&self) -> f64 {
        self.frequencies.entropy()
    }
}

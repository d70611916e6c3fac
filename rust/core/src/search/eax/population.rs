//! The tours of the genetic algorithm, and one generation of it.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::frequencies::Frequencies;
use super::individual::Individual;
use super::mating::{Mating, MatingScratch, Parents};
use crate::search::graph::Graph;
use crate::search::lk::{local_optimum, start_tour};
use crate::search::tour::Order;
use crate::{Control, Random};

/// Tours, with the counts of their edges.
pub struct Population {
    individuals: Vec<Individual>,
    /// Each tour's link of every node, as of the last generation.
    links: Vec<Vec<[u32; 2]>>,
    frequencies: Frequencies,
}

impl Population {
    /// A population with no tours yet.
    pub fn new(graph: &Graph) -> Self {
        Self {
            individuals: Vec::new(),
            links: Vec::new(),
            frequencies: Frequencies::new(graph.len(), graph.is_directed()),
        }
    }

    /// Adds a tour of nodes.
    pub fn add(&mut self, graph: &Graph, order: Vec<u32>) {
        self.admit(graph, Individual::new(graph, order));
    }

    fn admit(&mut self, graph: &Graph, individual: Individual) {
        let nodes = 0..individual.tour.len() as u32;
        let links: Vec<_> = nodes.map(|node| individual.link(graph, node)).collect();
        for (a, b) in crate::edges(individual.tour.order()) {
            self.frequencies.change(a, b, true);
        }
        self.links.push(links);
        self.individuals.push(individual);
        self.frequencies.resize(self.individuals.len());
    }

    /// Adds `count` Lin-Kernighan tours, each from its own start.
    pub fn grow(&mut self, graph: &Graph, count: usize, seed: u64, control: &Control) {
        let known = self.individuals.len();
        let mut newcomers: Vec<_> = (0..count).map(|_| None).collect();
        control.for_each(
            newcomers.iter_mut().enumerate(),
            2_000 * graph.len(),
            || (),
            |(), (row, newcomer)| {
                let start = start_tour(
                    graph,
                    1 + known + row,
                    &mut Random::stream(seed, row),
                    control,
                );
                *newcomer = Some(Individual::new(graph, local_optimum(graph, start, control)));
            },
        );

        newcomers
            .into_iter()
            .flatten()
            .for_each(|individual| self.admit(graph, individual));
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
            MatingScratch::default,
            |scratch, (row, a)| {
                let (partner, length_of_b) = partners[row];
                let parents = Parents {
                    graph,
                    frequencies,
                    a: &links[row],
                    b: &links[partner],
                    length_of_b,
                    control,
                };
                let made = scratch.mate(a, &parents, mating, &mut Random::stream(seed, row));
                children.fetch_add(made, Ordering::Relaxed);
            },
        );
        for (individual, links) in self.individuals.iter_mut().zip(&mut self.links) {
            // Arrivals first: one child may bring back an edge that another took away.
            individual.changes.sort_by_key(|&(_, _, comes)| !comes);
            for (a, b, comes) in std::mem::take(&mut individual.changes) {
                self.frequencies.change(a, b, comes);
                links[a as usize] = individual.link(graph, a);
                links[b as usize] = individual.link(graph, b);
            }
        }
        children.into_inner()
    }

    /// Keeps only the `count` shortest tours.
    pub fn cull(&mut self, count: usize) {
        while self.individuals.len() > count {
            let longest = self.lengths().zip(0..).max().map_or(0, |(_, row)| row);
            self.links.swap_remove(longest);
            for (a, b) in crate::edges(self.individuals.swap_remove(longest).tour.order()) {
                self.frequencies.change(a, b, false);
            }
        }
        self.frequencies.resize(self.individuals.len());
    }

    /// Merges tours of nodes: the result takes the best parts of each, and is no longer than any.
    pub fn merge(graph: &Graph, orders: Vec<Vec<u32>>, seed: u64, control: &Control) -> Vec<u32> {
        let mut population = Self::new(graph);
        // Each generation doubles the number of tours that one has met.
        let generations = orders.len().next_power_of_two().ilog2();
        orders
            .into_iter()
            .for_each(|order| population.add(graph, order));
        for (generation, blocks) in
            (0..generations).flat_map(|generation| [(generation, false), (generation, true)])
        {
            let mating = Mating {
                children: usize::MAX,
                brood: 1,
                blocks,
            };
            population.breed(graph, mating, seed.wrapping_add(generation.into()), control);
        }
        population.best().unwrap_or_default().into()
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
}

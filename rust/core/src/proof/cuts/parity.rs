//! The search for an odd set of dominoes and some edges that together are the border of a handle.
//!
//! Their inequality is broken by one, less the dominoes' slacks and the edges' values. In a planar
//! solution that is an odd cycle of the dual graph (Letchford 2000). For any solution, it is a
//! dependency modulo two. Gaussian elimination makes a basis of the lightest edges and dominoes,
//! and each of the others then closes one dependency.

use super::cut::{MOST_DOMINOES, bits};
use super::dominoes::Dominoes;
use super::{Mark, Solution};
use crate::support::disjoint_sets::DisjointSets;
use crate::support::meter;
use crate::{Control, NONE, Random};

/// Small dominoes come first, since they make sparse rows.
const WEIGHT_OF_SIZE: f64 = 0.1;

/// An edge, or a domino numbered after the edges.
type Item = u32;

/// Every edge as a sum of the items of a basis, give or take the border of some set.
#[derive(Clone)]
pub struct Basis {
    /// A row for each edge, with a bit for each item.
    sums: Vec<u64>,
    words: usize,
    items: Vec<Item>,
}

impl Basis {
    /// The basis of the edges outside a heaviest spanning tree of a connected solution.
    pub fn new(solution: &Solution) -> Self {
        let edges = solution.edges();
        let mut order: Vec<u32> = (0..edges.len() as u32).collect();
        order.sort_by(|&a, &b| edges[b as usize].2.total_cmp(&edges[a as usize].2));
        let mut sets = DisjointSets::new(solution.len());
        let (tree, items): (Vec<u32>, Vec<u32>) = (order.into_iter())
            .partition(|&edge| sets.join(edges[edge as usize].0, edges[edge as usize].1));
        let words = items.len().div_ceil(64).max(1);
        let mut sums = vec![0u64; edges.len() * words];
        for (place, &edge) in items.iter().enumerate() {
            sums[edge as usize * words + place / 64] = 1 << (place % 64);
        }
        // The edges at a node sum to nothing, which settles the tree from its leaves.
        let mut unsettled = vec![(0, 0); solution.len()];
        for &edge in &tree {
            let (a, b, _) = edges[edge as usize];
            for (count, sum) in [a, b].map(|end| end as usize).map(|end| (end, edge)) {
                unsettled[count] = (unsettled[count].0 + 1, unsettled[count].1 ^ sum);
            }
        }
        for mut node in 0..solution.len() {
            while let (1, edge) = unsettled[node] {
                let mut parent = node;
                for step in solution.steps(node as u32) {
                    if step.edge == edge {
                        parent = step.to as usize;
                        continue;
                    }
                    for word in 0..words {
                        sums[edge as usize * words + word] ^=
                            sums[step.edge as usize * words + word];
                    }
                }
                unsettled[node].0 = 0;
                unsettled[parent] = (unsettled[parent].0 - 1, unsettled[parent].1 ^ edge);
                node = parent;
            }
        }
        Self { sums, words, items }
    }

    /// A label for each edge, such that those of any set's border sum to zero.
    pub fn labels(&self, random: &mut Random) -> Vec<u64> {
        let labels: Vec<u64> = self.items.iter().map(|_| random.next_u64()).collect();
        let label = |sum: &[u64]| places(sum).fold(0, |total, place| total ^ labels[place]);
        self.sums.chunks_exact(self.words).map(label).collect()
    }

    fn add_up(&self, edges: &[u32], total: &mut [u64]) {
        total.fill(0);
        for &edge in edges {
            let sum = &self.sums[edge as usize * self.words..][..self.words];
            total
                .iter_mut()
                .zip(sum)
                .for_each(|(word, sum)| *word ^= sum);
        }
    }

    /// Puts `item`, which is `sum`, in the place of one of that sum's items.
    fn exchange(&mut self, place: usize, item: Item, sum: &mut [u64]) {
        meter::count(self.sums.len() / self.words / 8);
        let (word, bit) = (place / 64, 1 << (place % 64));
        sum[word] ^= bit;
        self.items[place] = item;
        if sum.iter().any(|&word| word != 0) {
            for row in self.sums.chunks_exact_mut(self.words) {
                if row[word] & bit != 0 {
                    row.iter_mut()
                        .zip(&*sum)
                        .for_each(|(word, sum)| *word ^= sum);
                }
            }
        }
    }
}

fn places(sum: &[u64]) -> impl Iterator<Item = usize> {
    (sum.iter().enumerate()).flat_map(|(index, &word)| bits(word).map(move |bit| 64 * index + bit))
}

/// The edges and dominoes of a solution, from which dependencies are made.
pub struct Items<'a> {
    solution: &'a Solution,
    dominoes: &'a Dominoes<'a>,
    seams: crate::support::lists::Lists<u32>,
    weights: Vec<f64>,
}

impl<'a> Items<'a> {
    pub fn new(solution: &'a Solution, dominoes: &'a Dominoes) -> Self {
        let mut seams = crate::support::lists::Lists::default();
        (0..solution.edges().len() as u32).for_each(|edge| seams.push([edge]));
        (dominoes.found.iter()).for_each(|domino| seams.push(dominoes.seam(domino)));
        let values = solution.edges().iter().map(|edge| edge.2);
        let slacks = dominoes.found.iter().map(|domino| domino.slack);
        Self {
            solution,
            dominoes,
            seams,
            weights: values.chain(slacks).collect(),
        }
    }

    fn domino(&self, item: Item) -> Option<&super::dominoes::Domino> {
        let index = (item as usize).checked_sub(self.solution.edges().len())?;
        Some(&self.dominoes.found[index])
    }

    /// Odd dependencies that weigh less than `heaviest`, with their weights. `None` if stopped.
    ///
    /// `noise` shuffles the order in which items enter the basis.
    pub fn dependencies(
        &self,
        mut basis: Basis,
        heaviest: f64,
        noise: f64,
        random: &mut Random,
        control: &Control,
    ) -> Option<Vec<(f64, Vec<Item>)>> {
        let rank = |item: Item| {
            let bulk = (self.domino(item)).map_or(0.0, |domino| f64::from(domino.size).ln());
            let weight =
                self.weights[item as usize] + WEIGHT_OF_SIZE * bulk + noise * random.unit();
            ((1e6 * weight) as u32, item)
        };
        let mut order: Vec<_> = (0..self.weights.len() as u32).map(rank).collect();
        order.sort_unstable();
        let (mut sum, mut settled) = (vec![0; basis.words], vec![0u64; basis.words]);
        let mut found = Vec::new();
        for (count, (_, item)) in order.into_iter().enumerate() {
            if count % 16 == 0 {
                control.go_on()?;
            }
            basis.add_up(self.seams.of(item), &mut sum);
            let mut open = sum
                .iter()
                .zip(&settled)
                .map(|(sum, settled)| sum & !settled)
                .zip(0..);
            if let Some((word, index)) = open.find(|&(word, _)| word != 0) {
                settled[index] |= 1 << word.trailing_zeros();
                basis.exchange(64 * index + word.trailing_zeros() as usize, item, &mut sum);
                continue;
            }
            let items = || places(&sum).map(|place| basis.items[place]).chain([item]);
            let light = items().try_fold((0.0, 0), |(weight, dominoes), item| {
                let weight = weight + self.weights[item as usize];
                (weight < heaviest)
                    .then_some((weight, dominoes + usize::from(self.domino(item).is_some())))
            });
            if let Some((weight, 3..=MOST_DOMINOES)) = light.filter(|(_, count)| count % 2 == 1) {
                found.push((weight, items().collect()));
            }
        }
        Some(found)
    }

    /// Each node's mark in the inequality of a dependency.
    pub fn marks(&self, dependency: &[Item]) -> Vec<Mark> {
        let mut marks = vec![Mark::default(); self.solution.len()];
        let dominoes = dependency.iter().filter_map(|&item| self.domino(item));
        for (number, domino) in dominoes.enumerate() {
            for (half, nodes) in self.dominoes.halves(domino).into_iter().enumerate() {
                for node in nodes {
                    marks[node].halves[half] |= 1 << number;
                }
            }
        }
        let (mut waiting, mut from) = (vec![0], vec![NONE; marks.len()]);
        from[0] = 0;
        while let Some(node) = waiting.pop() {
            let mark = marks[node as usize];
            for step in self.solution.steps(node) {
                if from[step.to as usize] == NONE {
                    from[step.to as usize] = node;
                    let other = &mut marks[step.to as usize];
                    let crosses = dependency.contains(&step.edge) != (mark.joins(*other) % 2 == 1);
                    other.handle = mark.handle != crosses;
                    waiting.push(step.to);
                }
            }
        }
        marks
    }
}

//! Branch and bound on 1-trees (Held and Karp 1971), for a few dozen cities.
//!
//! All arithmetic on bounds is in integers, so a proof is exact. Directed cities are two ports
//! each, with an edge between them that every tree must hold.

use std::hint::select_unpredictable;

use crate::construct::greedy_in_order;
use crate::moves::{local_search::LocalSearch, or_opt::OrOpt, two_opt::TwoOpt};
use crate::search::graph::arc_between;
use crate::spatial::{nearby::typical_detour, neighbours};
use crate::support::meter;
use crate::{Control, Costs, Neighbours};

/// The most ports: cities, or twice as many if the costs are directed.
pub const MOST_PORTS: usize = 64;

const NEIGHBOURS: usize = 5;
/// Steps aim this many typical detours above the best tour. Aimed at it, they would never arrive.
const MARGIN: f64 = 0.15;
const MOMENTUM: f64 = 0.1;
/// The root's 1-tree is made into a tour at this round, and at the last.
const FIRST_TOUR_ROUND: usize = 12;

/// Added to the cost of an edge that a branch leaves out, and taken off one that it keeps.
const DECIDED: i64 = 1 << 61;

/// Rounds of ascent, the first step as a share of Polyak's, and how each round shrinks it.
type Schedule = (usize, f64, f64);

struct Branching<'a> {
    problem: &'a Costs,
    near: Neighbours,
    descent: LocalSearch,
    len: usize,
    costs: Vec<i64>,
    /// The costs, with the decisions of the current branch.
    weights: Vec<i64>,
    /// The decided edges, oldest first.
    trail: Vec<(usize, usize)>,
    /// The length of the best tour. Any shorter one is shorter by `step` at least.
    shortest: i64,
    step: i64,
    margin: f64,
    best: Vec<u32>,
    widest_potential: i64,
    trees_left: usize,
    control: &'a Control<'a>,
}

#[derive(Clone)]
struct OneTree {
    edges: [(u8, u8); MOST_PORTS],
    degrees: [i8; MOST_PORTS],
    /// With the potentials, so that no tour of the branch is shorter.
    bound: i64,
}

type Potentials = [i64; MOST_PORTS];

/// A short tour of four or more cities, and whether it is proven to be the shortest. The search
/// ends after `most_trees` 1-trees, or when stopped.
pub fn branch_and_bound(costs: &Costs, most_trees: usize, control: &Control) -> (Vec<u32>, bool) {
    let sides = if costs.is_symmetric() { 1 } else { 2 };
    let (len, step) = (sides * costs.len(), costs.precision());
    assert!(len <= MOST_PORTS);
    let near = neighbours::nearest(costs, NEIGHBOURS, control);
    if control.gave_up() {
        // The lists are unfinished, so no descent may read them.
        return (greedy_in_order(costs, std::iter::empty(), control), false);
    }
    let mut search = Branching {
        len,
        costs: vec![0; len * len],
        weights: vec![DECIDED; len * len],
        trail: Vec::new(),
        shortest: i64::MAX,
        problem: costs,
        near,
        descent: LocalSearch::default(),
        step,
        margin: 0.0,
        best: Vec::new(),
        widest_potential: (costs.ceiling() - costs.floor()) * step,
        trees_left: most_trees,
        control,
    };
    for from in 0..costs.len() {
        for to in (0..costs.len()).filter(|&to| to != from || sides == 2) {
            let (a, b) = (sides * from + sides - 1, sides * to);
            let cost = if to == from {
                0
            } else {
                costs.get(from as u32, to as u32) * step
            };
            for place in [a * len + b, b * len + a] {
                search.costs[place] = cost;
                search.weights[place] = if to == from { -DECIDED } else { cost };
            }
        }
    }
    search.offer_tour(&[]);
    let detour = typical_detour(costs, &search.near);
    search.margin = MARGIN * (step * detour) as f64;
    let root = (3 * len, 2.0, 0.95);
    let is_proven = search.explore([0; MOST_PORTS], root).is_some();
    (search.best, is_proven)
}

impl Branching<'_> {
    /// Searches the current branch to its end. `None` if the budget or the time ran out.
    fn explore(&mut self, mut potentials: Potentials, schedule: Schedule) -> Option<()> {
        let Some(tree) = self.ascend(&mut potentials, schedule)? else {
            return Some(());
        };
        let is_free = |a: usize, b: usize| self.weights[a * self.len + b].abs() < DECIDED / 2;
        let crowded = (tree.edges[..self.len].iter())
            .map(|&(a, b)| (a as usize, b as usize))
            .filter(|&(a, b)| tree.degrees[a].max(tree.degrees[b]) > 2 && is_free(a, b));
        let priced =
            |&(a, b): &(usize, usize)| self.costs[a * self.len + b] + potentials[a] + potentials[b];
        let (a, b) = crowded
            .max_by_key(priced)
            .expect("a port keeps at most two edges");
        let (before, schedule) = (self.trail.len(), (8, 2.0, 0.85));
        for keeps in [false, true] {
            self.decide(a, b, keeps);
            if keeps {
                self.close_if_full(a);
                self.close_if_full(b);
            }
            self.explore(potentials, schedule)?;
            for (a, b) in self.trail.drain(before..) {
                self.weights[a * self.len + b] = self.costs[a * self.len + b];
                self.weights[b * self.len + a] = self.costs[a * self.len + b];
            }
        }
        Some(())
    }

    /// Completes as many of `edges` as fit to a tour, improves it, and keeps it if it is the best.
    fn offer_tour(&mut self, edges: &[(u8, u8)]) {
        let (costs, control) = (self.problem, self.control);
        let arcs = (edges.iter()).map(|&(a, b)| arc_between(costs, a.into(), b.into()));
        let mut tour = greedy_in_order(costs, arcs, control);
        self.descent
            .run::<TwoOpt>(costs, &self.near, &mut tour, None, control);
        if !edges.is_empty() {
            self.descent
                .run::<OrOpt>(costs, &self.near, &mut tour, None, control);
        }
        let length = costs.tour_length(&tour) * self.step;
        if length < self.shortest {
            (self.shortest, self.best) = (length, tour);
        }
    }

    fn decide(&mut self, a: usize, b: usize, keeps: bool) {
        let weight = if keeps { -DECIDED } else { DECIDED };
        (
            self.weights[a * self.len + b],
            self.weights[b * self.len + a],
        ) = (weight, weight);
        self.trail.push((a, b));
    }

    /// Leaves out a port's other edges once it keeps two.
    fn close_if_full(&mut self, port: usize) {
        let row = &self.weights[port * self.len..][..self.len];
        if row.iter().filter(|&&weight| weight == -DECIDED).count() == 2 {
            for other in 0..self.len {
                if self.weights[port * self.len + other].abs() != DECIDED {
                    self.decide(port, other, false);
                }
            }
        }
    }

    /// The 1-tree with the highest bound, unless the branch holds no shorter tour than the best.
    fn ascend(
        &mut self,
        potentials: &mut Potentials,
        (rounds, mut boldness, decay): Schedule,
    ) -> Option<Option<OneTree>> {
        let (mut trial, mut highest) = (*potentials, None::<OneTree>);
        let mut direction = [0.0; MOST_PORTS];
        for round in 0..rounds {
            self.trees_left = self.trees_left.checked_sub(1)?;
            if self.trees_left.is_multiple_of(8) {
                self.control.go_on()?;
            }
            let tree = self.one_tree(&trial);
            let Some(tree) = tree.filter(|tree| tree.bound <= self.shortest - self.step) else {
                return Some(None);
            };
            let degrees = &tree.degrees[..self.len];
            let excesses = || degrees.iter().map(|&degree| f64::from(degree - 2));
            let norm: f64 = excesses().map(|excess| excess * excess).sum();
            if norm == 0.0 {
                self.offer_tour(&tree.edges[..self.len]);
                return Some(None);
            }
            if self.trail.is_empty() && (round == FIRST_TOUR_ROUND || round + 1 == rounds) {
                self.offer_tour(&tree.edges[..self.len]);
            }
            if highest
                .as_ref()
                .is_none_or(|highest| tree.bound > highest.bound)
            {
                (*potentials, highest) = (trial, Some(tree.clone()));
            }
            let stride =
                boldness * ((self.shortest - tree.bound).max(0) as f64 + self.margin) / norm;
            for ((potential, direction), excess) in
                trial.iter_mut().zip(&mut direction).zip(excesses())
            {
                *direction = MOMENTUM * *direction + (1.0 - MOMENTUM) * excess;
                let moved = potential.saturating_add((stride * *direction) as i64);
                *potential = moved.clamp(-self.widest_potential, self.widest_potential);
            }
            boldness *= decay;
        }
        Some(highest)
    }

    /// Prim's tree of all ports but the last, and that one's two cheapest edges. `None` if it needs
    /// an edge that is left out.
    fn one_tree(&self, potentials: &Potentials) -> Option<OneTree> {
        let (len, last) = (self.len, self.len - 1);
        meter::count(len * len / 2);
        let mut tree = OneTree {
            edges: [(0, 0); MOST_PORTS],
            degrees: [0; MOST_PORTS],
            bound: 0,
        };
        // For each port outside the tree: its cheapest way in, itself, and where that leads.
        let mut outside = [(i64::MAX, 0u8, 0u8); MOST_PORTS];
        (outside.iter_mut().zip(1..)).for_each(|(entry, port)| entry.1 = port);
        let mut newest = 0;
        for count in (1..last).rev() {
            let (row, own) = (&self.weights[newest * len..][..len], potentials[newest]);
            let mut cheapest = (i64::MAX, 0);
            for (place, (way, port, via)) in outside[..count].iter_mut().enumerate() {
                let direct = row[*port as usize] + own + potentials[*port as usize % MOST_PORTS];
                *via = select_unpredictable(direct < *way, newest as u8, *via);
                *way = direct.min(*way);
                cheapest = select_unpredictable(*way < cheapest.0, (*way, place), cheapest);
            }
            let (_, port, via) = outside[cheapest.1];
            outside[cheapest.1] = outside[count - 1];
            (tree.edges[count + 1], newest) = ((port, via), port as usize);
        }
        let mut two = [(i64::MAX, 0); 2];
        for (weight, port) in self.weights[last * len..][..last].iter().zip(0u8..) {
            let way = (weight + potentials[port as usize], port);
            if way.0 < two[1].0 {
                two = if way.0 < two[0].0 {
                    [way, two[0]]
                } else {
                    [two[0], way]
                };
            }
        }
        tree.edges[..2].copy_from_slice(&two.map(|(_, port)| (port, last as u8)));
        for &(a, b) in &tree.edges[..len] {
            let (a, b) = (a as usize, b as usize);
            if self.weights[a * len + b] == DECIDED {
                return None;
            }
            tree.degrees[a] += 1;
            tree.degrees[b] += 1;
            tree.bound += self.costs[a * len + b] + potentials[a] + potentials[b];
        }
        tree.bound -= 2 * potentials[..len].iter().sum::<i64>();
        Some(tree)
    }
}

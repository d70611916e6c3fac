//! The searches for broken inequalities, each on a shrunk solution.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::cut::bits;
use super::dominoes::Dominoes;
use super::flows::thin_sets;
use super::parity::{Basis, Items};
use super::tighten::tighten;
use super::{Cut, EPSILON, Mark, Solution};
use crate::support::lists::Lists;
use crate::{Control, Random};

/// The most nodes that are searched for combs at once. The work grows with their square.
const WINDOW: usize = 1_000;
const LEAST_VIOLATION: f64 = 0.002;
/// Rounds of flows that look for nearly tight sets, from which dominoes grow.
const FLOW_ROUNDS: usize = 2;
/// Eliminations in ever more shuffled orders; each finds other dependencies.
const TRIALS: usize = 6;
const NOISE_PER_TRIAL: f64 = 0.05;
/// What each item counts against a dependency, since short ones make sparse rows.
const WEIGHT_PER_ITEM: f64 = 0.02;
const MOST_USES_OF_ITEM: u32 = 2;
const MOST_NODES_IN_SPLIT: usize = 30;

/// An inequality that a solution breaks.
pub struct Violated {
    /// The inequality.
    pub cut: Arc<Cut>,
    /// How far the solution falls short.
    pub by: f64,
}

/// Broken subtour inequalities: some, if there are any. `None` if stopped.
pub fn subtours(
    solution: &Solution,
    random: &mut Random,
    control: &Control,
) -> Option<Vec<Violated>> {
    let (count, mut labels) = solution.components(0.0);
    let (nodes, sets) = if count > 1 {
        (
            count,
            (0..count as u32).map(|set| (0.0, vec![set])).collect(),
        )
    } else {
        let shrunk;
        (shrunk, labels) = solution.shrunk();
        let first = random.below(shrunk.len()) as u32;
        let sets = thin_sets(&shrunk, 2.0 - 10.0 * EPSILON, first, control)?;
        (shrunk.len(), sets)
    };
    let ports = Lists::grouped(nodes, labels.iter().copied().zip(0u32..));
    let mut found = Vec::new();
    for (width, set) in sets {
        control.go_on()?;
        let members = set.iter().flat_map(|&node| ports.of(node)).copied();
        let cut = Cut::around(members.collect(), solution.len());
        found.extend(cut.map(|cut| Violated {
            cut: Arc::new(cut),
            by: 2.0 - width,
        }));
    }
    Some(found)
}

/// Broken blossoms, combs and other domino-parity inequalities, new or tightened from those that
/// are `nearly_broken`. `None` if stopped.
pub fn combs(
    solution: &Solution,
    nearly_broken: &[&Cut],
    random: &mut Random,
    control: &Control,
) -> Option<Vec<Violated>> {
    if solution.components(0.0).0 > 1 {
        return Some(Vec::new());
    }
    let mut search = Combs::new(solution, random);
    let mut seeds = Vec::new();
    for cut in nearly_broken {
        control.go_on()?;
        let marks = search.projected(cut);
        seeds.extend(sets_of(&marks, cut.is_subtour()));
        if !cut.is_subtour() {
            search.offer(marks, random);
        }
    }
    let Combs { shrunk, .. } = &search;
    for _ in 0..FLOW_ROUNDS {
        let first = random.below(shrunk.len()) as u32;
        let thin = thin_sets(shrunk, 2.05 + 0.5 * random.unit(), first, control)?;
        seeds.extend(
            thin.into_iter()
                .map(|(_, set)| set)
                .filter(|set| set.len() > 2),
        );
    }
    let basis = Basis::new(shrunk);
    let dominoes = Dominoes::new(shrunk, &seeds, &basis.labels(random), random, control)?;
    let items = Items::new(shrunk, &dominoes);
    let mut found = Vec::new();
    for trial in 0..TRIALS {
        let noise = NOISE_PER_TRIAL * (trial as f64 + 0.1);
        found.extend(items.dependencies(
            basis.clone(),
            1.0 - LEAST_VIOLATION,
            noise,
            random,
            control,
        )?);
    }
    let rank = |(weight, items): &(f64, Vec<u32>)| weight + WEIGHT_PER_ITEM * items.len() as f64;
    found.sort_by(|a, b| rank(a).total_cmp(&rank(b)));
    // Many dependencies differ in one item, and one of them does the work of all.
    let mut uses = HashMap::<u32, u32>::new();
    let mut chosen = Vec::new();
    for (_, dependency) in found {
        let fresh = dependency
            .iter()
            .filter(|item| uses.get(item).is_none_or(|&uses| uses < MOST_USES_OF_ITEM));
        if 2 * fresh.count() >= dependency.len() && chosen.len() < shrunk.len() {
            dependency
                .iter()
                .for_each(|&item| *uses.entry(item).or_default() += 1);
            control.go_on()?;
            chosen.push(items.marks(&dependency));
        }
    }
    for marks in chosen {
        control.go_on()?;
        search.offer(marks, random);
    }
    Some(search.found)
}

/// The handle of a subtour inequality, or the dominoes of another and their halves.
fn sets_of(marks: &[Mark], is_subtour: bool) -> Vec<Vec<u32>> {
    let mut sets = vec![Vec::new(); if is_subtour { 1 } else { 3 * 32 }];
    for (mark, node) in marks.iter().zip(0..) {
        if is_subtour && mark.handle {
            sets[0].push(node);
        }
        for (kind, dominoes) in [mark.halves[0], mark.halves[1], mark.dominoes()]
            .into_iter()
            .enumerate()
        {
            bits(dominoes.into()).for_each(|domino| sets[3 * domino + kind].push(node));
        }
    }
    sets.retain(|set| set.len() > 2);
    sets
}

struct Combs {
    shrunk: Solution,
    /// Each port's node, and each node's first port.
    labels: Vec<u32>,
    firsts: Vec<u32>,
    known: HashSet<u64>,
    found: Vec<Violated>,
}

impl Combs {
    fn new(solution: &Solution, random: &mut Random) -> Self {
        let (mut shrunk, mut labels) = solution.shrunk();
        if shrunk.len() > WINDOW {
            let mut window = vec![WINDOW as u32; shrunk.len()];
            let nearest = shrunk.nearest_first(random.below(shrunk.len()) as u32);
            for (node, place) in nearest.into_iter().zip(0..WINDOW as u32) {
                window[node as usize] = place;
            }
            shrunk = shrunk.merged(WINDOW + 1, &window);
            labels.iter_mut().for_each(|at| *at = window[*at as usize]);
        }
        let mut firsts = vec![0; shrunk.len()];
        for (port, &node) in labels.iter().enumerate().rev() {
            firsts[node as usize] = port as u32;
        }
        Self {
            shrunk,
            labels,
            firsts,
            known: HashSet::new(),
            found: Vec::new(),
        }
    }

    /// Gives each node the mark of its first port.
    fn projected(&self, cut: &Cut) -> Vec<Mark> {
        let mut marks = vec![Mark::default(); self.shrunk.len()];
        for &(port, mark) in cut.members() {
            let node = self.labels[port as usize] as usize;
            if self.firsts[node] == port {
                marks[node] = mark;
            }
        }
        marks
    }

    /// Tightens the inequality with these marks on the nodes, and keeps it if it is broken.
    fn offer(&mut self, mut marks: Vec<Mark>, random: &mut Random) {
        tighten(&self.shrunk, &mut marks, random);
        let count = |a: u32, b: u32| f64::from(marks[a as usize].coefficient(marks[b as usize]));
        let sum: f64 = self
            .shrunk
            .edges()
            .iter()
            .map(|&(a, b, x)| x * count(a, b))
            .sum();
        let dominoes = marks.iter().fold(0, |all, mark| all | mark.dominoes());
        let by = f64::from(3 * dominoes.count_ones() + 1) - sum;
        if by > LEAST_VIOLATION
            && let Some(cut) = Cut::new(self.labels.iter().map(|&node| marks[node as usize]))
            && self.known.insert(cut.key())
        {
            self.found.push(Violated {
                cut: Arc::new(cut),
                by,
            });
        }
    }
}

/// Up to `count` sets of ports that about three edges leave. They grow from
/// random nodes by the neighbour that is most firmly attached. `None` if stopped.
pub fn wide_sets(
    solution: &Solution,
    count: usize,
    random: &mut Random,
    control: &Control,
) -> Option<Vec<Vec<u32>>> {
    let (shrunk, labels) = solution.shrunk();
    let mut found: Vec<(f64, Vec<u32>)> = Vec::new();
    let mut attached = vec![0.0; shrunk.len()];
    for _ in 0..4 * count {
        control.go_on()?;
        attached.fill(0.0);
        let (mut set, mut fringe, mut width) =
            (Vec::new(), vec![random.below(shrunk.len()) as u32], 0.0);
        let (most, mut best) = (
            2 + random.below(MOST_NODES_IN_SPLIT.min(shrunk.len() / 2)),
            None,
        );
        while set.len() < most
            && let Some(place) = (0..fringe.len()).max_by(|&a, &b| {
                f64::total_cmp(&attached[fringe[a] as usize], &attached[fringe[b] as usize])
            })
        {
            let node = fringe.swap_remove(place);
            width += 2.0 - 2.0 * std::mem::replace(&mut attached[node as usize], f64::NEG_INFINITY);
            set.push(node);
            for step in shrunk.steps(node) {
                fringe.extend((attached[step.to as usize] == 0.0).then_some(step.to));
                attached[step.to as usize] += step.value;
            }
            if (width - 3.0).abs() < 0.4 {
                best = Some((width, set.len()));
            }
        }
        if let Some((width, len)) = best {
            set.truncate(len);
            set.sort_unstable();
            found.extend(
                found
                    .iter()
                    .all(|other| other.1 != set)
                    .then_some((width, set)),
            );
        }
    }
    found.sort_by(|a, b| (a.0 - 3.0).abs().total_cmp(&(b.0 - 3.0).abs()));
    found.truncate(count);
    let ports = |(_, set): (f64, Vec<u32>)| {
        let inside = (0..)
            .zip(&labels)
            .filter(|(_, node)| set.binary_search(node).is_ok());
        inside.map(|(port, _)| port).collect()
    };
    Some(found.into_iter().map(ports).collect())
}

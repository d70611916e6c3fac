//! Edge assembly crossover (Nagata and Kobayashi 2013) on choices, any of which may be skipped.
//!
//! A skipped choice has an edge to itself (He, Hao and Wu 2024), so that every choice has two
//! edge ends in both parents. A child heeds lengths and prizes; the annealer mends the rest.

use super::candidates::Candidates;
use super::penalties::Penalties;
use crate::rules::Objective;
use crate::support::lists::Lists;
use crate::{NONE, Random};

/// The candidates that are tried for joining a subtour.
const JOINS: usize = 8;

/// A route as a ring of choices. The free end is one more choice.
#[derive(Clone, Default)]
struct Ring {
    /// The choices before and after each; itself twice if it is skipped.
    links: Vec<[u32; 2]>,
    cities: Vec<u32>,
}

impl Ring {
    fn of(objective: &Objective, nodes: &[u32]) -> Self {
        let count = objective.options.len() as u32 + 1;
        let mut ring = Self {
            links: (0..count).map(|choice| [choice; 2]).collect(),
            cities: vec![NONE; count as usize],
        };
        let once = &nodes[..nodes.len() - usize::from(nodes[0] == nodes[nodes.len() - 1])];
        for (tail, head) in crate::edges(once) {
            let [from, to] = [tail, head].map(|node| choice_of(objective, node));
            (ring.links[from as usize][1], ring.links[to as usize][0]) = (to, from);
            ring.cities[from as usize] = tail;
        }
        ring
    }

    /// Replaces one of a choice's links, the one on `side` if both would do.
    fn relink(&mut self, choice: u32, side: usize, old: u32, new: u32) {
        let links = &mut self.links[choice as usize];
        links[if links[side] == old { side } else { 1 - side }] = new;
    }

    /// The choices of the subtour through `first`, leaving it by `side`.
    fn subtour(&self, first: u32, side: usize) -> impl Iterator<Item = u32> {
        let (mut from, mut at, mut is_done) = (self.links[first as usize][1 - side], first, false);
        std::iter::from_fn(move || {
            let [before, after] = self.links[at as usize];
            let choice = (!is_done).then_some(at);
            (from, at) = (at, if before == from { after } else { before });
            is_done |= at == first;
            choice
        })
    }
}

fn choice_of(objective: &Objective, node: u32) -> u32 {
    objective.choice[node as usize].min(objective.options.len() as u32)
}

/// Two parents, and the cycles whose edges come from each in turn.
pub(super) struct Crossover<'a> {
    candidates: &'a Candidates,
    ends: [u32; 2],
    parents: [Ring; 2],
    /// Each starts with an edge of the first parent.
    pub cycles: Lists<u32>,
    child: Ring,
    subtours: Vec<u32>,
    members: Vec<u32>,
}

impl<'a> Crossover<'a> {
    /// Takes the nodes of both parents.
    pub fn new(
        candidates: &'a Candidates,
        ours: &[u32],
        theirs: &[u32],
        random: &mut Random,
    ) -> Self {
        let parents = [ours, theirs].map(|nodes| Ring::of(candidates.objective(), nodes));
        Self {
            candidates,
            ends: [ours[0], ours[ours.len() - 1]],
            cycles: alternating_cycles(&parents, candidates.style.has_direction, random),
            parents,
            child: Ring::default(),
            subtours: Vec::new(),
            members: Vec::new(),
        }
    }

    /// Lists the nodes of the first parent with one cycle's edges exchanged, and its subtours
    /// joined or left out. False if the child has lost an end.
    pub fn child(&mut self, cycle: u32, penalties: &Penalties, nodes: &mut Vec<u32>) -> bool {
        let (objective, [first, last]) = (self.candidates.objective(), self.ends);
        self.child.links.clone_from(&self.parents[0].links);
        self.child.cities.clone_from(&self.parents[0].cities);
        let cycle = self.cycles.of(cycle);
        for (at, &choice) in cycle.iter().enumerate() {
            let [before, after] = [cycle.len() - 1, 1].map(|step| cycle[(at + step) % cycle.len()]);
            let (old, new) = if at % 2 == 0 {
                (after, before)
            } else {
                (before, after)
            };
            self.child.relink(choice, 1 - at % 2, old, new);
            let (city, theirs) = (
                &mut self.child.cities[choice as usize],
                self.parents[1].cities[choice as usize],
            );
            if theirs != NONE && *city != first {
                *city = theirs;
            }
        }
        let [home, goal] = self.ends.map(|end| choice_of(objective, end));
        if self.child.links[home as usize][0] == home {
            return false;
        }
        self.join_subtours(home, goal, penalties);
        let side = usize::from(first == last || self.child.links[home as usize][0] == goal);
        nodes.clear();
        nodes.extend(
            self.child
                .subtour(home, side)
                .map(|choice| self.child.cities[choice as usize]),
        );
        nodes.extend((first == last).then_some(last));
        nodes.last() == Some(&last)
    }

    fn join_subtours(&mut self, home: u32, goal: u32, penalties: &Penalties) {
        self.subtours.clear();
        self.subtours.resize(self.child.links.len(), NONE);
        let mut sizes = Vec::new();
        for choice in 0..self.child.links.len() as u32 {
            if self.subtours[choice as usize] == NONE
                && self.child.links[choice as usize][0] != choice
            {
                let size = self
                    .child
                    .subtour(choice, 1)
                    .map(|member| self.subtours[member as usize] = choice)
                    .count();
                sizes.push((size, choice));
            }
        }
        while sizes.len() > 1 {
            sizes.sort_unstable_by(|a, b| b.cmp(a));
            let smallest = sizes.len()
                - 1
                - usize::from(sizes[sizes.len() - 1].1 == self.subtours[home as usize]);
            let (size, name) = sizes.swap_remove(smallest);
            self.members.clear();
            self.members.extend(self.child.subtour(name, 1));
            let host = self.join([home, goal], penalties);
            self.members
                .iter()
                .for_each(|&member| self.subtours[member as usize] = host);
            sizes
                .iter_mut()
                .filter(|(_, name)| *name == host)
                .for_each(|(own, _)| *own += size);
        }
    }

    /// Joins the subtour of `members` to another by the cheapest exchange of two edges, and
    /// returns that one's name; [`NONE`] if there is none near, or if its prizes do not pay.
    fn join(&mut self, ends: [u32; 2], penalties: &Penalties) -> u32 {
        let (objective, Ring { links, cities }) = (self.candidates.objective(), &self.child);
        let weight = |a: u32, b: u32| {
            objective
                .weights
                .get(cities[a as usize], cities[b as usize])
        };
        let (own, sides) = (
            self.subtours[self.members[0] as usize],
            if self.candidates.style.has_direction {
                1
            } else {
                2
            },
        );
        let mut best = (i64::MAX, [NONE; 4]);
        for &tail in self
            .members
            .iter()
            .filter(|&&member| (member as usize) < objective.options.len())
        {
            let near = self.candidates.sides[1]
                .of(tail)
                .iter()
                .filter(|&&other| self.subtours[other as usize] != NONE);
            for &other in near
                .take(JOINS)
                .filter(|&&other| self.subtours[other as usize] != own)
            {
                for &head in links[tail as usize].iter().rev().take(sides) {
                    for &behind in links[other as usize].iter().take(sides) {
                        let change = weight(tail, other) + weight(behind, head)
                            - weight(tail, head)
                            - weight(behind, other);
                        if change < best.0 && ends != [other, behind] && ends != [behind, other] {
                            best = (change, [tail, head, behind, other]);
                        }
                    }
                }
            }
        }
        let (change, [tail, head, behind, other]) = best;
        let is_optional =
            |&member: &u32| objective.is_compulsory.get(member as usize) == Some(&false);
        let is_worthless = || {
            let length: i64 = crate::edges(&self.members).map(|(a, b)| weight(a, b)).sum();
            let prize: i64 = self
                .members
                .iter()
                .map(|&member| objective.prizes[cities[member as usize] as usize])
                .sum();
            (length + change) as f64 > penalties.prize * prize as f64
        };
        if tail == NONE || (self.members.iter().all(is_optional) && is_worthless()) {
            return NONE;
        }
        for (choice, side, old, new) in [
            (tail, 1, head, other),
            (head, 0, tail, behind),
            (behind, 1, other, head),
            (other, 0, behind, tail),
        ] {
            self.child.relink(choice, side, old, new);
        }
        self.subtours[other as usize]
    }
}

/// Splits the edges that only one parent has into cycles. With direction, a cycle follows the first
/// parent's edges forwards and the second's backwards.
fn alternating_cycles(parents: &[Ring; 2], has_direction: bool, random: &mut Random) -> Lists<u32> {
    let mut unused = [0, 1].map(|parent| parents[parent].links.clone());
    let [ours, theirs] = &mut unused;
    for (ours, theirs) in ours.iter_mut().zip(theirs) {
        for (a, b) in [(0, 0), (1, 1), (0, 1), (1, 0)]
            .into_iter()
            .take(if has_direction { 2 } else { 4 })
        {
            if ours[a] == theirs[b] {
                (ours[a], theirs[b]) = (NONE, NONE);
            }
        }
    }
    let (mut cycles, mut path) = (Lists::default(), Vec::new());
    let mut places = vec![[NONE; 2]; unused[0].len()];
    let mut starts: Vec<u32> = (0..places.len() as u32)
        .filter(|&choice| unused[0][choice as usize] != [NONE; 2])
        .collect();
    random.shuffle(&mut starts);
    for start in starts {
        path.push(start);
        places[start as usize][0] = 0;
        loop {
            let (choice, parent) = (path[path.len() - 1], (path.len() - 1) % 2);
            let links = &mut unused[parent][choice as usize];
            let side = if has_direction {
                1 - parent
            } else if links.contains(&NONE) {
                usize::from(links[0] == NONE)
            } else {
                random.below(2)
            };
            let next = std::mem::replace(&mut links[side], NONE);
            if next == NONE {
                break;
            }
            let back = &mut unused[parent][next as usize];
            back[if back[1 - side] == choice {
                1 - side
            } else {
                side
            }] = NONE;
            let place = &mut places[next as usize][path.len() % 2];
            if *place == NONE {
                *place = path.len() as u32;
                path.push(next);
                continue;
            }
            let from = *place as usize;
            cycles.push(
                path[from + from % 2..]
                    .iter()
                    .chain(&path[from..from + from % 2])
                    .copied(),
            );
            (from + 1..path.len()).for_each(|at| places[path[at] as usize][at % 2] = NONE);
            path.truncate(from + 1);
        }
        path.drain(..)
            .for_each(|choice| places[choice as usize] = [NONE; 2]);
    }
    cycles
}

//! A search for any tour without a missing edge, by backtracking with propagation.
//!
//! A port with only two edges left must take both, one that has taken two loses the others, and no
//! edge may close a subtour. Restarts turn first to the ports where dead ends were met (Boussemart
//! et al. 2004). Directed cities are two ports each, with an edge between them that is taken.

use crate::support::links::walk;
use crate::support::lists::Lists;
use crate::support::meter;
use crate::{Control, Costs, NONE, Random};

/// With more edges than this for each city, local search finds a tour sooner.
const MOST_EDGES_PER_CITY: usize = 24;
/// The dead ends of the shortest run between two restarts.
const FEWEST_DEAD_ENDS: usize = 16;

/// What a search found out.
#[derive(Debug, PartialEq, Eq)]
pub enum Verdict {
    /// A tour with every required edge and no missing one.
    Tour(Vec<u32>),
    /// There is no such tour.
    Impossible,
    /// The search gave up or was stopped.
    Unknown,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Free,
    Taken,
    Dropped,
}

#[derive(Clone, Copy)]
struct Port {
    taken: u32,
    free: u32,
    /// If it ends a path of taken edges, the other end.
    far_end: u32,
    dead_ends: f32,
}

struct Backtracking {
    ends: Vec<[u32; 2]>,
    states: Vec<State>,
    /// Whether each edge was taken when it was last settled.
    was_taken: Vec<bool>,
    incident: Lists<u32>,
    ports: Vec<Port>,
    taken: usize,
    /// Each settled edge, with the far ends of the paths that it joined.
    trail: Vec<(u32, [u32; 2])>,
    pending: Vec<u32>,
}

/// Looks for a tour of three or more cities, and gives up after about `decisions` guesses.
pub fn find_tour(costs: &Costs, mut decisions: usize, seed: u64, control: &Control) -> Verdict {
    let Some((ends, required)) = sparse_edges(costs, control) else {
        return Verdict::Unknown;
    };
    let sides = if costs.is_symmetric() { 1 } else { 2 };
    let mut search = Backtracking::new(sides * costs.len(), ends);
    if !(required.into_iter().all(|edge| search.take(edge)) && search.propagate()) {
        return Verdict::Impossible;
    }
    let mut random = Random::stream(seed, 0);
    for run in 1usize.. {
        let dead_ends = FEWEST_DEAD_ENDS << run.trailing_zeros();
        match search.run(dead_ends, &mut decisions, &mut random, control) {
            Some(true) => return Verdict::Tour(search.tour(sides)),
            Some(false) => return Verdict::Impossible,
            None if decisions == 0 || control.gave_up() => break,
            None => {}
        }
    }
    Verdict::Unknown
}

/// The edges between ports, and which of them are required. `None` if there are many, or if stopped.
fn sparse_edges(costs: &Costs, control: &Control) -> Option<(Vec<[u32; 2]>, Vec<u32>)> {
    let (len, symmetric) = (costs.len() as u32, costs.is_symmetric());
    let (mut ends, mut required) = (Vec::new(), Vec::new());
    for from in 0..len {
        if ends.len() > MOST_EDGES_PER_CITY * costs.len() || control.stopped() {
            return None;
        }
        if !symmetric {
            required.push(ends.len() as u32);
            ends.push([2 * from, 2 * from + 1]);
        }
        for to in 0..if symmetric { from } else { len } {
            let cost = costs.get(from, to);
            if to != from && !costs.is_missing(cost) {
                required.extend(costs.is_penalised(cost).then_some(ends.len() as u32));
                ends.push(if symmetric {
                    [from, to]
                } else {
                    [2 * from + 1, 2 * to]
                });
            }
        }
    }
    Some((ends, required))
}

impl Backtracking {
    fn new(len: usize, ends: Vec<[u32; 2]>) -> Self {
        let numbered = ends.iter().zip(0..);
        let incident = Lists::grouped(
            len,
            numbered.flat_map(|(ends, edge)| ends.map(|end| (end, edge))),
        );
        let port = |port: u32| Port {
            taken: 0,
            free: incident.of(port).len() as u32,
            far_end: port,
            dead_ends: 1.0,
        };
        Self {
            was_taken: vec![false; ends.len()],
            states: vec![State::Free; ends.len()],
            ports: (0..len as u32).map(port).collect(),
            ends,
            incident,
            taken: 0,
            trail: Vec::new(),
            pending: (0..len as u32).collect(),
        }
    }

    /// Whether there is a tour; `None`, with all guesses undone, once a budget is spent.
    fn run(
        &mut self,
        mut dead_ends: usize,
        decisions: &mut usize,
        random: &mut Random,
        control: &Control,
    ) -> Option<bool> {
        // Each guess that stands, and the length of the trail before it.
        let mut guesses: Vec<(u32, usize)> = Vec::new();
        while self.taken < self.ports.len() {
            if dead_ends == 0 || *decisions == 0 || control.stopped() {
                self.undo(guesses.first().map_or(self.trail.len(), |guess| guess.1));
                return None;
            }
            *decisions -= 1;
            let edge = self.guess(random);
            guesses.push((edge, self.trail.len()));
            let mut is_sound = self.take(edge) && self.propagate();
            while !is_sound {
                dead_ends = dead_ends.saturating_sub(1);
                let Some((edge, before)) = guesses.pop() else {
                    return Some(false);
                };
                self.undo(before);
                self.settle(edge, State::Dropped, [NONE; 2]);
                is_sound = self.propagate();
            }
        }
        Some(true)
    }

    /// An edge at the port with the least choice for its dead ends, to the neighbour that
    /// it had before, so that a restart keeps what was solved, or else to the neediest.
    fn guess(&self, random: &mut Random) -> u32 {
        meter::count(self.ports.len());
        let first = random.below(self.ports.len());
        let mut tightest = (0.0, 0);
        for index in (first..self.ports.len()).chain(0..first) {
            let port = &self.ports[index];
            let choice = port.free as f32 * (2 - port.taken) as f32;
            if port.free > 0 && port.dead_ends > tightest.0 * choice {
                tightest = (port.dead_ends / choice, index as u32);
            }
        }
        let spare = |edge: &u32| {
            let other = &self.ports[self.across(*edge, tightest.1) as usize];
            (
                !self.was_taken[*edge as usize],
                other.free + other.taken,
                random.next_u64(),
            )
        };
        let edge = self.free_edges(tightest.1).min_by_key(spare);
        edge.expect("a port that lacks an edge has a free one")
    }

    fn across(&self, edge: u32, port: u32) -> u32 {
        let [a, b] = self.ends[edge as usize];
        a ^ b ^ port
    }

    fn free_edges(&self, port: u32) -> impl Iterator<Item = u32> {
        let edges = self.incident.of(port).iter().copied();
        edges.filter(|&edge| self.states[edge as usize] == State::Free)
    }

    /// Settles what the pending ports force. False at a dead end.
    fn propagate(&mut self) -> bool {
        while let Some(port) = self.pending.pop() {
            let Port { taken, free, .. } = self.ports[port as usize];
            let mut is_sound = taken + free >= 2;
            if free > 0 && (taken == 2 || taken + free == 2) {
                for place in 0..self.incident.of(port).len() {
                    let edge = self.incident.of(port)[place];
                    match self.states[edge as usize] {
                        State::Free if taken == 2 => self.settle(edge, State::Dropped, [NONE; 2]),
                        State::Free => is_sound = is_sound && self.take(edge),
                        _ => {}
                    }
                }
            }
            if !is_sound {
                self.ports[port as usize].dead_ends += 1.0;
                return false;
            }
        }
        true
    }

    /// Takes an edge, unless it cannot be part of a tour with the others.
    fn take(&mut self, edge: u32) -> bool {
        let ends = self.ends[edge as usize].map(|end| self.ports[end as usize]);
        if self.states[edge as usize] != State::Free || ends.iter().any(|end| end.taken == 2) {
            return false;
        }
        let [first, last] = ends.map(|end| end.far_end);
        self.settle(edge, State::Taken, [first, last]);
        self.ports[first as usize].far_end = last;
        self.ports[last as usize].far_end = first;
        self.taken += 1;
        let closes = |&edge: &u32| self.across(edge, first) == last;
        let closing = self.free_edges(first).find(closes);
        if let Some(edge) = closing.filter(|_| self.taken + 1 < self.ports.len()) {
            self.settle(edge, State::Dropped, [NONE; 2]);
        }
        true
    }

    fn settle(&mut self, edge: u32, state: State, far_ends: [u32; 2]) {
        self.states[edge as usize] = state;
        self.was_taken[edge as usize] = state == State::Taken;
        self.trail.push((edge, far_ends));
        for end in self.ends[edge as usize] {
            self.ports[end as usize].free -= 1;
            self.ports[end as usize].taken += u32::from(state == State::Taken);
            self.pending.push(end);
        }
    }

    fn undo(&mut self, trail_len: usize) {
        self.pending.clear();
        for (edge, far_ends) in self.trail.drain(trail_len..).rev() {
            let was_taken =
                std::mem::replace(&mut self.states[edge as usize], State::Free) == State::Taken;
            self.taken -= usize::from(was_taken);
            for (end, far_end) in self.ends[edge as usize].into_iter().zip(far_ends) {
                self.ports[end as usize].free += 1;
                if was_taken {
                    self.ports[end as usize].taken -= 1;
                    self.ports[far_end as usize].far_end = end;
                }
            }
        }
    }

    /// The cities along the taken edges.
    fn tour(&self, sides: usize) -> Vec<u32> {
        let mut links = vec![[NONE; 2]; self.ports.len()];
        for (&[a, b], _) in
            (self.ends.iter().zip(&self.states)).filter(|edge| *edge.1 == State::Taken)
        {
            for (port, other) in [(a, b), (b, a)] {
                let link = &mut links[port as usize];
                link[usize::from(link[0] != NONE)] = other;
            }
        }
        // From a city's arriving port, the way forwards leads to its leaving port.
        let ports = walk(&links, 0, usize::from(links[0][1] == 1));
        ports
            .step_by(sides)
            .map(|port| port / sides as u32)
            .collect()
    }
}

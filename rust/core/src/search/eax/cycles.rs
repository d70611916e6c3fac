//! AB-cycles: the edges in which two parents differ, split into cycles that alternate between them.

use crate::support::lists::Lists;
use crate::{NONE, Random};

/// The AB-cycles of two parents, and the scratch space to trace them.
#[derive(Default)]
pub struct Cycles {
    /// Closed walks whose first edge, and every second one, is parent A's.
    pub walks: Lists<u32>,
    /// Each node's untraced edges in A and in B.
    untraced: Vec<[[u32; 2]; 2]>,
    /// Where a node stands on the current path, at an even and at an odd place.
    places: Vec<[u32; 2]>,
    differing: Vec<u32>,
    path: Vec<u32>,
}

impl Cycles {
    /// Traces all cycles between two tours, each given as every node's sorted neighbours.
    pub fn trace(&mut self, a: &[[u32; 2]], b: &[[u32; 2]], random: &mut Random) {
        self.walks.clear();
        self.untraced.resize(a.len(), [[NONE; 2]; 2]);
        self.places.resize(a.len(), [NONE; 2]);
        self.differing.resize(a.len() + 1, 0);
        let mut count = 0;
        for ((in_a, in_b), node) in a.iter().zip(b).zip(0..) {
            self.differing[count] = node;
            count += usize::from(in_a != in_b);
        }
        for &node in &self.differing[..count] {
            let only = |own: [u32; 2], other: [u32; 2]| {
                let unshared = |to: u32| {
                    if (to == other[0]) | (to == other[1]) {
                        NONE
                    } else {
                        to
                    }
                };
                let (first, second) = (unshared(own[0]), unshared(own[1]));
                [first.min(second), first.max(second)]
            };
            let (in_a, in_b) = (a[node as usize], b[node as usize]);
            self.untraced[node as usize] = [only(in_a, in_b), only(in_b, in_a)];
        }
        for index in 0..count {
            let start = self.differing[index];
            if self.untraced[start as usize][0][0] != NONE {
                self.trace_from(start, random);
            }
        }
    }

    /// Traces the cycles between two directed tours, given as every node's predecessor and
    /// successor. They go forwards on A's arcs and backwards on B's, which leaves no choice.
    pub fn trace_directed(&mut self, a: &[[u32; 2]], b: &[[u32; 2]]) {
        self.walks.clear();
        self.differing.clear();
        let differs = a.iter().zip(b).map(|(a, b)| u32::from(a[1] != b[1]));
        self.differing.extend(differs);
        for start in 0..a.len() {
            self.path.clear();
            let mut node = start;
            while std::mem::take(&mut self.differing[node]) != 0 {
                let head = a[node][1];
                self.path.extend([node as u32, head]);
                node = b[head as usize][0] as usize;
            }
            if !self.path.is_empty() {
                self.walks.push(self.path.iter().copied());
            }
        }
    }

    /// Walks at random until no edge is left at `start`, splitting off each cycle as it closes.
    fn trace_from(&mut self, start: u32, random: &mut Random) {
        self.path.clear();
        self.path.push(start);
        self.places[start as usize][0] = 0;
        let mut node = start;
        loop {
            let parent = (self.path.len() - 1) % 2;
            let options = self.untraced[node as usize][parent];
            if options[0] == NONE {
                break;
            }
            let next = options[usize::from(options[1] != NONE) & random.next_u64() as usize];
            for (from, to) in [(node, next), (next, node)] {
                let left = &mut self.untraced[from as usize][parent];
                *left = [left[usize::from(left[0] == to)], NONE];
            }
            node = next;
            let place = self.places[node as usize][1 - parent] as usize;
            if place == NONE as usize {
                self.places[node as usize][1 - parent] = self.path.len() as u32;
                self.path.push(node);
                continue;
            }
            for later in place + 1..self.path.len() {
                self.places[self.path[later] as usize][later % 2] = NONE;
            }
            let (before, after) = self.path[place..].split_at(place % 2);
            self.walks.push(after.iter().chain(before).copied());
            self.path.truncate(place + 1);
        }
        self.places[start as usize][0] = NONE;
    }
}

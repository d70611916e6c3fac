//! Blocks: sets of AB-cycles that together replace whole stretches of parent A by parent B's.
//!
//! Going round A, the edges that the cycles would remove come in some order. The fewer times that
//! order passes into or out of a set, the fewer subtours the set leaves. A tabu search looks for
//! such a set around one central cycle.

use crate::Random;
use crate::search::tour::{Order, Tour};
use crate::support::lists::Lists;

/// The search ends after this many flips without a better set.
const PATIENCE: u32 = 20;
/// A flipped cycle may not flip back for up to this many turns.
const LONGEST_TABU: usize = 10;

/// Finds blocks among the AB-cycles of one pair of parents.
#[derive(Default)]
pub struct Blocks {
    /// For each cycle, the other cycles that come just before or after one of its edges.
    beside: Lists<u32>,
    state: Vec<State>,
    /// The cycles that are or were in or beside the set.
    reached: Vec<u32>,
}

#[derive(Clone, Copy, Default)]
struct State {
    inside: bool,
    reached: bool,
    /// How many of its entries in `beside` are in the set.
    contacts: i32,
    tabu_until: u32,
}

impl Blocks {
    /// Notes which cycles follow each other along `parent`.
    pub fn prepare(&mut self, parent: &Tour, walks: &Lists<u32>) {
        let mut removed = Vec::new();
        for cycle in 0..walks.len() as u32 {
            removed.extend(walks.of(cycle).chunks_exact(2).map(|edge| {
                let (a, b) = (parent.position(edge[0]), parent.position(edge[1]));
                u64::from(if parent.after(a) == b { a } else { b }) << 32 | u64::from(cycle)
            }));
        }
        removed.sort_unstable();
        let sequence: Vec<u32> = removed.into_iter().map(|key| key as u32).collect();
        let changes: Vec<_> = crate::edges(&sequence).filter(|(a, b)| a != b).collect();
        self.beside = Lists::grouped(
            walks.len(),
            changes.iter().flat_map(|&(a, b)| [(a, b), (b, a)]),
        );
        self.state.clear();
        self.state.resize(walks.len(), State::default());
        self.reached.clear();
    }

    /// Writes a block that holds `centre` to `block`.
    pub fn around(
        &mut self,
        centre: u32,
        walks: &Lists<u32>,
        random: &mut Random,
        block: &mut Vec<u32>,
    ) {
        self.reached
            .drain(..)
            .for_each(|cycle| self.state[cycle as usize] = State::default());
        let mut crossings = self.flip(centre);
        for index in 1..self.reached.len() {
            let cycle = self.reached[index];
            if walks.of(cycle).len() < walks.of(centre).len() && random.below(2) == 0 {
                crossings += self.flip(cycle);
            }
        }
        let (mut fewest, mut last_gain) = (i32::MAX, 0);
        for turn in 1.. {
            if crossings < fewest {
                (fewest, last_gain) = (crossings, turn);
                block.clear();
                block.extend(
                    self.reached
                        .iter()
                        .filter(|&&cycle| self.state[cycle as usize].inside),
                );
            }
            let options = self.reached[1..].iter().filter_map(|&cycle| {
                let (state, change) = (self.state[cycle as usize], self.change(cycle));
                let allowed = state.tabu_until < turn || crossings + change < fewest;
                (allowed && (state.inside || state.contacts > 0)).then_some((change, cycle))
            });
            let Some((_, cycle)) = options.min().filter(|_| turn - last_gain < PATIENCE) else {
                return;
            };
            crossings += self.flip(cycle);
            self.state[cycle as usize].tabu_until = turn + 1 + random.below(LONGEST_TABU) as u32;
        }
    }

    /// How flipping a cycle would change the number of crossings.
    #[inline]
    fn change(&self, cycle: u32) -> i32 {
        let state = &self.state[cycle as usize];
        let on_entering = self.beside.of(cycle).len() as i32 - 2 * state.contacts;
        if state.inside {
            -on_entering
        } else {
            on_entering
        }
    }

    fn flip(&mut self, cycle: u32) -> i32 {
        let change = self.change(cycle);
        self.state[cycle as usize].inside ^= true;
        let step = if self.state[cycle as usize].inside {
            1
        } else {
            -1
        };
        for &other in [cycle].iter().chain(self.beside.of(cycle)) {
            let state = &mut self.state[other as usize];
            state.contacts += if other == cycle { 0 } else { step };
            if !std::mem::replace(&mut state.reached, true) {
                self.reached.push(other);
            }
        }
        change
    }
}

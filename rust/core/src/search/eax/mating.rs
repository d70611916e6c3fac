//! One mating: many children of two parents are scored, and parent A adopts the best changes.

use super::blocks::Blocks;
use super::child::Child;
use super::cycles::Cycles;
use super::frequencies::Frequencies;
use super::individual::Individual;
use crate::search::graph::Graph;
use crate::search::tour::{Order, Tour, UndoLog};
use crate::support::lists::Lists;
use crate::{Control, Random};

/// How parents mate.
#[derive(Clone, Copy)]
pub struct Mating {
    /// The most children to make.
    pub children: usize,
    /// Parent A adopts the best child in this many. Children change different places, so one
    /// mating can adopt several, which spreads the cost of tracing the cycles.
    pub brood: usize,
    /// Whether a child applies a block of AB-cycles instead of a single one.
    pub blocks: bool,
}

/// What a mating reads: both parents as they were when the generation began, and the population.
pub(super) struct Parents<'a> {
    pub graph: &'a Graph,
    pub frequencies: &'a Frequencies,
    pub a: &'a [[u32; 2]],
    pub b: &'a [[u32; 2]],
    pub length_of_b: i64,
    pub control: &'a Control<'a>,
}

/// One thread's scratch space.
#[derive(Default)]
pub(super) struct MatingScratch {
    cycles: Cycles,
    blocks: Blocks,
    child: Child,
    /// What each cycle gains before subtours are joined.
    gains: Vec<i64>,
    /// The cycles of each promising child.
    sets: Lists<u32>,
    log: UndoLog,
    /// How far behind a child may fall before it is given up, since a join can also gain.
    slack: i64,
}

impl MatingScratch {
    /// Improves `a`, and returns the number of children made.
    pub fn mate(
        &mut self,
        a: &mut Individual,
        parents: &Parents,
        mating: Mating,
        random: &mut Random,
    ) -> usize {
        let control = parents.control;
        if parents.graph.is_directed() {
            self.cycles.trace_directed(parents.a, parents.b);
        } else {
            self.cycles.trace(parents.a, parents.b, random);
        }
        let walks = &self.cycles.walks;
        let mut centres: Vec<u32> = (0..walks.len() as u32).collect();
        random.shuffle(&mut centres);
        if mating.blocks {
            centres.sort_by_key(|&cycle| std::cmp::Reverse(walks.of(cycle).len()));
            self.blocks.prepare(&a.tour, walks);
        }
        centres.truncate(mating.children);
        self.gains.clear();
        self.gains.extend((0..walks.len() as u32).map(|cycle| {
            let walk = walks.of(cycle);
            let (mut gain, mut last) = (0, walk[walk.len() - 1]);
            for edge in walk.chunks_exact(2) {
                gain += parents.graph.cost(edge[0], edge[1]) - parents.graph.cost(edge[0], last);
                last = edge[1];
            }
            gain
        }));
        let mut sizes: Vec<i64> = self.gains.iter().map(|gain| gain.abs()).collect();
        self.slack = 1 + if sizes.is_empty() {
            0
        } else {
            *sizes.select_nth_unstable(walks.len() / 2).1
        };

        self.sets.clear();
        let (mut set, mut ranking) = (Vec::new(), Vec::new());
        for (index, &centre) in centres.iter().enumerate() {
            if index % 16 == 15 && control.stopped() {
                return index;
            }
            if mating.blocks {
                self.blocks
                    .around(centre, &self.cycles.walks, random, &mut set);
            } else {
                set.clear();
                set.push(centre);
            }
            if let Some((_, score)) = self.score(a, parents, &set) {
                ranking.push((score, self.sets.len() as u32));
                self.sets.push(set.iter().copied());
            }
        }
        ranking.sort_by(|a, b| b.0.total_cmp(&a.0));
        ranking.truncate(centres.len().div_ceil(mating.brood));
        for (rank, &(_, index)) in ranking.iter().enumerate() {
            if rank % 16 == 15 && control.stopped() {
                break;
            }
            set.clear();
            set.extend(self.sets.of(index));
            if set
                .iter()
                .all(|&cycle| still_applies(parents.graph, &a.tour, self.cycles.walks.of(cycle)))
                && let Some((gain, _)) = self.score(a, parents, &set)
            {
                a.adopt(parents.graph, &self.child.cuts, gain, &mut self.log);
            }
        }
        debug_assert_eq!(a.length, parents.graph.length(a.tour.order()));
        centres.len()
    }

    /// Makes a child. If it is shorter, returns its gain and its gain per entropy lost.
    fn score(&mut self, a: &mut Individual, parents: &Parents, set: &[u32]) -> Option<(i64, f64)> {
        let gain: i64 = set.iter().map(|&cycle| self.gains[cycle as usize]).sum();
        let allowance = Some(gain + self.slack).filter(|&allowance| allowance > 0)?;
        let walks = set.iter().map(|&cycle| self.cycles.walks.of(cycle));
        let gain = self
            .child
            .make(parents.graph, a, walks, allowance, parents.control)?
            - self.slack;
        // A copy of B would add nothing to the population.
        if gain <= 0 || a.length - gain == parents.length_of_b {
            return None;
        }
        let mut loss = 0.0f64;
        self.child.cuts.for_each_change(&a.tour, |a, b, comes| {
            loss += parents.frequencies.loss(a, b, comes)
        });
        Some((gain, gain as f64 / loss.max(1e-9)))
    }
}

/// Whether earlier adoptions have left all of a cycle's edges as they were.
fn still_applies(graph: &Graph, tour: &Tour, walk: &[u32]) -> bool {
    if graph.is_directed() {
        return (walk.chunks_exact(2)).all(|arc| tour.neighbours(arc[0])[1] == arc[1]);
    }
    let held = crate::edges(walk).map(|(a, b)| tour.neighbours(a).contains(&b));
    held.zip([true, false].into_iter().cycle())
        .all(|(held, expected)| held == expected)
}

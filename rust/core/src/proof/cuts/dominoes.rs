//! The dominoes that a solution nearly holds with equality.
//!
//! Two sets that few edges leave, that share some of those and do not cross, split the nodes in
//! three. Any two of the parts are the halves of a domino. The third part is a new set to try.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet};

use super::Solution;
use super::cut::bits;
use crate::support::meter;
use crate::{Control, Random};

/// A set is of no use if its edges out sum to more.
const WIDEST_BORDER: f64 = 2.9;
const MOST_SLACK: f64 = 0.8;
const SETS_PER_NODE: usize = 12;
const MOST_SETS_PER_EDGE: usize = 40;
/// Narrow sets grow first. These say how far chance and size may change that order.
const NOISE: f64 = 0.1;
const WEIGHT_OF_SIZE: f64 = 0.05;

/// Some of a solution's nodes.
#[derive(Clone)]
struct Set {
    nodes: Vec<u64>,
    /// The edges out, in order, and the sum of their values.
    border: Vec<u32>,
    width: f64,
    /// The same for a set and for the rest of the nodes.
    key: u64,
    size: u32,
}

/// Two sets, and by how much the solution exceeds the three edges of their domino.
#[derive(Clone, Copy)]
pub struct Domino {
    sets: [u32; 2],
    pub slack: f64,
    /// The nodes of its smaller two parts.
    pub size: u32,
}

/// The dominoes of a solution. Of those that are alike to a parity, it keeps the tightest.
pub struct Dominoes<'a> {
    solution: &'a Solution,
    sets: Vec<Set>,
    pub found: Vec<Domino>,
    /// Random labels of nodes, which sum to zero.
    node_labels: Vec<u64>,
}

impl<'a> Dominoes<'a> {
    /// Grows sets from single nodes and from `seeds`. `None` if stopped.
    pub fn new(
        solution: &'a Solution,
        seeds: &[Vec<u32>],
        edge_labels: &[u64],
        random: &mut Random,
        control: &Control,
    ) -> Option<Self> {
        let len = solution.len();
        let mut node_labels: Vec<u64> = (0..len).map(|_| random.next_u64()).collect();
        node_labels[0] = node_labels[1..].iter().fold(0, |sum, label| sum ^ label);
        let mut dominoes = Self {
            solution,
            sets: Vec::new(),
            found: Vec::new(),
            node_labels,
        };
        let mut growth = Growth {
            waiting: BinaryHeap::new(),
            known: HashSet::from([0]),
            len,
        };
        let singles = (0..len as u32).map(|node| vec![node]);
        for nodes in singles.chain(seeds.iter().cloned()) {
            let set = dominoes.set_of(&nodes);
            if growth.is_new(set.key, set.width) {
                growth.add(set, &mut dominoes.sets, random);
            }
        }
        dominoes.grow(growth, edge_labels, random, control)?;
        Some(dominoes)
    }

    fn set_of(&self, members: &[u32]) -> Set {
        meter::count(members.len());
        let (mut nodes, mut key) = (vec![0u64; self.solution.len().div_ceil(64)], 0);
        for &node in members {
            nodes[node as usize / 64] ^= 1 << (node % 64);
            key ^= self.node_labels[node as usize];
        }
        let steps = members.iter().flat_map(|&node| self.solution.steps(node));
        let out = steps.filter(|step| nodes[step.to as usize / 64] >> (step.to % 64) & 1 == 0);
        let mut border: Vec<u32> = out.clone().map(|step| step.edge).collect();
        border.sort_unstable();
        Set {
            width: out.map(|step| step.value).sum(),
            size: members.len() as u32,
            nodes,
            border,
            key,
        }
    }

    fn grow(
        &mut self,
        mut growth: Growth,
        edge_labels: &[u64],
        random: &mut Random,
        control: &Control,
    ) -> Option<()> {
        let edges = self.solution.edges();
        let mut bordering: Vec<Vec<u32>> = vec![Vec::new(); edges.len()];
        // For each earlier set, the values and the labels of the edges that it shares.
        let (mut shared, mut met) = (Vec::<(f64, u64)>::new(), Vec::new());
        let mut places: HashMap<u64, usize> = HashMap::new();
        for _ in 0..SETS_PER_NODE * self.solution.len() {
            let Some((_, newest)) = growth.waiting.pop() else {
                break;
            };
            control.go_on()?;
            shared.resize(self.sets.len(), (0.0, 0));
            for &edge in &self.sets[newest as usize].border {
                let others = &mut bordering[edge as usize];
                for &other in others.iter() {
                    let (value, label) = &mut shared[other as usize];
                    met.extend((*value == 0.0).then_some(other));
                    *value += edges[edge as usize].2;
                    *label ^= edge_labels[edge as usize];
                }
                if others.len() < MOST_SETS_PER_EDGE {
                    others.push(newest);
                }
            }
            for other in met.drain(..) {
                let (value, label) = std::mem::take(&mut shared[other as usize]);
                let [a, b] = [newest, other].map(|set| &self.sets[set as usize]);
                let slack = a.width + b.width - value - 3.0;
                let Some(sizes) = (slack < MOST_SLACK).then(|| self.parts(a, b)).flatten() else {
                    continue;
                };
                let domino = Domino {
                    sets: [newest, other],
                    slack: slack.max(0.0),
                    size: self.solution.len() as u32 - sizes.into_iter().max().unwrap_or(0),
                };
                let place = *places.entry(label).or_insert(self.found.len());
                let rank = |domino: &Domino| domino.slack + 1e-5 * f64::from(domino.size);
                match self.found.get_mut(place) {
                    None => self.found.push(domino),
                    Some(rival) if rank(&domino) < rank(rival) => *rival = domino,
                    Some(_) => {}
                }
                let width = a.width + b.width - 2.0 * value;
                if growth.is_new(a.key ^ b.key, width) {
                    growth.add(third(a, b, width), &mut self.sets, random);
                }
            }
        }
        Some(())
    }

    /// The sizes of the parts that are in neither set, the first, the second and both; `None`
    /// unless just one is empty.
    fn parts(&self, a: &Set, b: &Set) -> Option<[u32; 4]> {
        meter::count(1);
        let common = a.nodes.iter().zip(&b.nodes).map(|(a, b)| a & b);
        let both: u32 = common.filter(|&word| word != 0).map(u64::count_ones).sum();
        let neither = self.solution.len() as u32 + both - a.size - b.size;
        let sizes = [neither, a.size - both, b.size - both, both];
        (sizes.iter().filter(|&&size| size == 0).count() == 1).then_some(sizes)
    }

    /// The edges between two of a domino's three parts.
    pub fn seam(&self, domino: &Domino) -> impl Iterator<Item = u32> {
        let [a, b] = domino.sets.map(|set| &self.sets[set as usize].border);
        a.iter().copied().filter(|edge| b.contains(edge))
    }

    /// The nodes of the two smaller parts.
    pub fn halves(&self, domino: &Domino) -> [Vec<usize>; 2] {
        let [a, b] = domino.sets.map(|set| &self.sets[set as usize]);
        let sizes = self.parts(a, b).expect("a domino's sets do not cross");
        let mut parts = [0, 1, 2, 3];
        parts.sort_by_key(|&part| sizes[part]);
        [parts[1], parts[2]].map(|part| {
            let side = |word: u64, bit: usize| if part & bit == 0 { !word } else { word };
            let words = (a.nodes.iter().zip(&b.nodes)).map(|(&a, &b)| side(a, 1) & side(b, 2));
            let nodes = (words.enumerate())
                .flat_map(|(index, word)| bits(word).map(move |bit| 64 * index + bit));
            nodes
                .take_while(|&node| node < self.solution.len())
                .collect()
        })
    }
}

/// The set whose border is what two sets do not share of theirs.
fn third(a: &Set, b: &Set, width: f64) -> Set {
    let nodes: Vec<u64> = a.nodes.iter().zip(&b.nodes).map(|(a, b)| a ^ b).collect();
    let only = |a: &'_ Set, b: &'_ Set, border: &mut Vec<u32>| {
        border.extend(a.border.iter().filter(|edge| !b.border.contains(edge)));
    };
    let mut border = Vec::with_capacity(a.border.len() + b.border.len());
    only(a, b, &mut border);
    only(b, a, &mut border);
    Set {
        size: nodes.iter().map(|word| word.count_ones()).sum(),
        key: a.key ^ b.key,
        nodes,
        border,
        width,
    }
}

/// The sets that wait to be paired with the others, the narrowest first.
struct Growth {
    waiting: BinaryHeap<(Reverse<u32>, u32)>,
    known: HashSet<u64>,
    len: usize,
}

impl Growth {
    fn is_new(&mut self, key: u64, width: f64) -> bool {
        width < WIDEST_BORDER && self.known.insert(key)
    }

    fn add(&mut self, set: Set, sets: &mut Vec<Set>, random: &mut Random) {
        let size = set.size.min(self.len as u32 - set.size);
        let rank = set.width + NOISE * random.unit() + WEIGHT_OF_SIZE * f64::from(size).ln();
        let rank = if size == 1 { 0 } else { (1e4 * rank) as u32 };
        self.waiting.push((Reverse(rank), sets.len() as u32));
        sets.push(set);
    }
}

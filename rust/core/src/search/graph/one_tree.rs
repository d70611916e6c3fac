//! Minimum 1-trees of a sparse graph: a spanning tree of all ports but the last, and that one's
//! two cheapest edges.
//!
//! Points are numbered by place, so a block of numbers has few edges that leave it. Each block
//! settles what it can on its own thread and in its own cache, and a small graph remains.

use std::ops::Range;

use super::Edge;
use super::forest::Forest;
use crate::support::ranking::ordered_bits;
use crate::{Control, NONE};

/// Finds the 1-trees of one graph, for changing potentials.
pub struct OneTree<'a> {
    /// The indices of the last 1-tree's edges; the special port's come last.
    pub chosen: Vec<u32>,
    edges: &'a [Edge],
    block_len: usize,
    blocks: Vec<Block>,
    /// The edges between blocks.
    crossing: Vec<u32>,
    rest: Forest,
}

#[derive(Default)]
struct Block {
    ports: Range<u32>,
    /// The edges with an end here, apart from those of the special port.
    edges: Vec<u32>,
    special_edges: Vec<u32>,
    forest: Forest,
    /// The edges that are surely in the tree, the component of each port by them, and their number.
    sure: Vec<u32>,
    component: Vec<u32>,
    components: usize,
    /// The edges that are in the tree unless a way through other blocks is cheaper.
    doubtful: Vec<u32>,
    cheapest_special: [u64; 2],
}

#[inline(always)]
fn key(edges: &[Edge], index: u32, potentials: &[i64]) -> u64 {
    let Edge { a, b, cost } = edges[index as usize];
    let cost = cost + potentials[a as usize] + potentials[b as usize];
    u64::from(ordered_bits(cost as f32)) << 32 | u64::from(index)
}

fn two_least(keys: impl Iterator<Item = u64>) -> [u64; 2] {
    keys.fold([u64::MAX; 2], |[first, second], key| {
        [key.min(first), key.clamp(first, second)]
    })
}

impl<'a> OneTree<'a> {
    /// For `edges` among `len` ports, in blocks of `block_len`, which is a power of two.
    pub fn new(edges: &'a [Edge], len: usize, block_len: usize) -> Self {
        let (special, shift) = (len as u32 - 1, block_len.ilog2());
        let block = |first: u32| Block {
            ports: first..special.min(first + block_len as u32),
            edges: Vec::with_capacity(edges.len() / len.div_ceil(block_len)),
            ..Block::default()
        };
        let mut blocks: Vec<_> = (0..special).step_by(block_len).map(block).collect();
        let mut crossing = Vec::new();
        for (edge, index) in edges.iter().zip(0..) {
            let (low, high) = (edge.a.min(edge.b), edge.a.max(edge.b));
            let home = &mut blocks[(low >> shift) as usize];
            if high == special {
                home.special_edges.push(index);
                continue;
            }
            home.edges.push(index);
            if high >> shift != low >> shift {
                blocks[(high >> shift) as usize].edges.push(index);
                crossing.push(index);
            }
        }
        Self {
            chosen: Vec::new(),
            edges,
            block_len,
            blocks,
            crossing,
            rest: Forest::default(),
        }
    }

    /// Forgets the edges whose index fails `is_kept`. The others must connect the ports.
    pub fn retain(&mut self, is_kept: impl Fn(u32) -> bool) {
        let lists = self.blocks.iter_mut().map(|block| &mut block.edges);
        (lists.chain([&mut self.crossing])).for_each(|edges| edges.retain(|&index| is_kept(index)));
    }

    /// Finds the minimum 1-tree. `None` if stopped.
    pub fn find(&mut self, potentials: &[i64], control: &Control) -> Option<()> {
        let edges = self.edges;
        let work = 200 * self.block_len;
        control.for_each(
            self.blocks.iter_mut(),
            work,
            || (),
            |(), block| block.settle(edges, potentials),
        );
        if control.gave_up() {
            return None;
        }
        self.chosen.clear();
        let mut firsts = vec![0];
        for block in &self.blocks {
            self.chosen.extend(&block.sure);
            firsts.push(firsts[firsts.len() - 1] + block.components as u32);
        }
        let component = |port: u32| {
            let (block, within) = (
                port as usize / self.block_len,
                port as usize % self.block_len,
            );
            firsts[block] + self.blocks[block].component[within]
        };
        let ends = |index: u32| {
            [
                component(edges[index as usize].a),
                component(edges[index as usize].b),
            ]
        };
        let open = (self.blocks.iter().flat_map(|block| &block.doubtful)).chain(&self.crossing);
        self.rest
            .reset(firsts[firsts.len() - 1] as usize, open.clone().count());
        open.for_each(|&index| self.rest.add(key(edges, index, potentials), ends(index)));
        self.rest.grow(ends, NONE, &mut self.chosen);
        let at_special = two_least(self.blocks.iter().flat_map(|block| block.cheapest_special));
        (self.chosen).extend(
            at_special
                .iter()
                .filter(|&&key| key != u64::MAX)
                .map(|&key| key as u32),
        );
        Some(())
    }
}

impl Block {
    fn settle(&mut self, edges: &[Edge], potentials: &[i64]) {
        let (first, outside) = (self.ports.start, self.ports.len() as u32);
        let ends = |index: u32| {
            let Edge { a, b, .. } = edges[index as usize];
            [
                a.wrapping_sub(first).min(outside),
                b.wrapping_sub(first).min(outside),
            ]
        };
        self.forest.reset(outside as usize + 1, self.edges.len());
        for &index in &self.edges {
            self.forest.add(key(edges, index, potentials), ends(index));
        }
        self.sure.clear();
        self.forest.grow(ends, outside, &mut self.sure);
        self.component.clone_from(&self.forest.component);
        self.components = self.forest.len();
        self.forest.isolate(outside);
        self.doubtful.clear();
        self.forest.grow(ends, outside, &mut self.doubtful);
        let keys = self
            .special_edges
            .iter()
            .map(|&index| key(edges, index, potentials));
        self.cheapest_special = two_least(keys);
    }
}

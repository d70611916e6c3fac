//! A tour as an array, with each node's position.

use super::{Cuts, Order};

/// The nodes in visiting order.
#[derive(Clone, Default)]
pub struct Tour {
    order: Vec<u32>,
    position: Vec<u32>,
}

/// The stretches of a tour that were overwritten, newest last.
#[derive(Default)]
pub struct UndoLog {
    nodes: Vec<u32>,
    /// Each stretch's first position in the tour and its start in `nodes`.
    stretches: Vec<(usize, usize)>,
}

impl UndoLog {
    pub fn clear(&mut self) {
        self.nodes.clear();
        self.stretches.clear();
    }
}

impl Order for Tour {
    fn new(order: Vec<u32>) -> Self {
        let mut position = vec![0; order.len()];
        order
            .iter()
            .zip(0..)
            .for_each(|(&node, at)| position[node as usize] = at);
        Self { order, position }
    }

    #[inline(always)]
    fn len(&self) -> usize {
        self.order.len()
    }

    #[inline(always)]
    fn position(&self, node: u32) -> u32 {
        self.position[node as usize]
    }

    #[inline(always)]
    fn at(&self, position: u32) -> u32 {
        self.order[position as usize]
    }

    /// The longest piece stays where it is, and each other node moves once.
    fn rearrange(&mut self, cuts: &Cuts, log: &mut UndoLog) {
        let Some(kept) = cuts.heads().max_by_key(|&head| cuts.piece_len(self, head)) else {
            return;
        };
        let start = self.after(cuts.position(self, cuts.along(kept)));
        let moved = self.len() - cuts.piece_len(self, kept);
        let saved_from = log.nodes.len();
        let (to_end, wrapped) = self.split(start as usize, moved);
        log.nodes.extend_from_slice(&self.order[to_end]);
        log.nodes.extend_from_slice(&self.order[wrapped]);
        log.stretches.push((start as usize, saved_from));

        let saved = &log.nodes[saved_from..];
        let mut next = start as usize;
        let mut entry = cuts.mate(cuts.along(kept));
        while entry != kept {
            let exit = cuts.along(entry);
            let offset = |end: u32| self.distance(start, cuts.position(self, end)) as usize;
            let (from, to) = (offset(entry), offset(exit));
            next = if from <= to {
                self.write(next, saved[from..=to].iter())
            } else {
                self.write(next, saved[to..=from].iter().rev())
            };
            entry = cuts.mate(exit);
        }
    }

    fn to_vec(&self) -> Vec<u32> {
        self.order.clone()
    }
}

impl Tour {
    pub fn order(&self) -> &[u32] {
        &self.order
    }

    /// Takes back every rearrangement in `log`.
    pub fn undo(&mut self, log: &mut UndoLog) {
        while let Some((start, saved_from)) = log.stretches.pop() {
            self.write(start, log.nodes[saved_from..].iter());
            log.nodes.truncate(saved_from);
        }
    }

    /// The `count` positions from `start`: those up to the array's end, and those that wrap round.
    #[inline]
    pub fn split(
        &self,
        start: usize,
        count: usize,
    ) -> (std::ops::Range<usize>, std::ops::Range<usize>) {
        let end = (start + count).min(self.len());
        (start..end, 0..start + count - end)
    }

    /// Writes nodes from `start` on, and returns the position after them.
    #[inline]
    fn write<'a>(
        &mut self,
        start: usize,
        mut nodes: impl ExactSizeIterator<Item = &'a u32>,
    ) -> usize {
        let end = (start + nodes.len()) % self.len();
        let (to_end, wrapped) = self.split(start, nodes.len());
        for range in [to_end, wrapped] {
            let first = range.start as u32;
            for ((slot, at), &node) in self.order[range].iter_mut().zip(first..).zip(&mut nodes) {
                *slot = node;
                self.position[node as usize] = at;
            }
        }
        end
    }
}

//! A two-level tour (after Fredman et al. 1995): a move costs O(sqrt n) instead of O(n).
//!
//! The nodes stay put in one array. The tour is a list of segments of that array, each read
//! forwards or backwards. A move splits segments and reorders the list, and when the list has
//! grown too long the array is written out afresh.

use super::{Cuts, Order, UndoLog};

/// The list is renewed when it has grown to this many times its first length.
const LONGEST_LIST: usize = 8;

/// A tour for descents on many nodes. It keeps no undo log.
#[derive(Default)]
pub struct TwoLevelTour {
    nodes: Vec<u32>,
    /// Each node's segment, and its index in `nodes`.
    homes: Vec<(u32, u32)>,
    segments: Vec<Segment>,
    /// The segments' numbers, in tour order.
    list: Vec<u32>,
    spare_list: Vec<u32>,
    first_count: usize,
}

#[derive(Clone, Copy)]
struct Segment {
    /// Its range in `nodes`.
    start: u32,
    end: u32,
    /// Its first position in the tour.
    offset: u32,
    reversed: bool,
}

impl TwoLevelTour {
    /// The place in the list of the segment that holds a position.
    fn rank(&self, position: u32) -> usize {
        self.list
            .partition_point(|&id| self.segments[id as usize].offset <= position)
            - 1
    }

    /// Makes a segment begin at `position`.
    fn split_before(&mut self, position: u32) {
        let rank = self.rank(position);
        let old_id = self.list[rank];
        let whole = self.segments[old_id as usize];
        let ahead = position - whole.offset;
        if ahead == 0 {
            return;
        }
        let (first, second) = if whole.reversed {
            let middle = whole.end - ahead;
            (
                Segment {
                    start: middle,
                    ..whole
                },
                Segment {
                    end: middle,
                    offset: position,
                    ..whole
                },
            )
        } else {
            let middle = whole.start + ahead;
            (
                Segment {
                    end: middle,
                    ..whole
                },
                Segment {
                    start: middle,
                    offset: position,
                    ..whole
                },
            )
        };
        // The shorter part takes the new number, so that fewer nodes need telling.
        let first_is_shorter = 2 * ahead < whole.end - whole.start;
        let (shorter, longer) = if first_is_shorter {
            (first, second)
        } else {
            (second, first)
        };
        let new_id = self.segments.len() as u32;
        self.segments[old_id as usize] = longer;
        self.segments.push(shorter);
        self.list
            .insert(rank + usize::from(!first_is_shorter), new_id);
        for &node in &self.nodes[shorter.start as usize..shorter.end as usize] {
            self.homes[node as usize].0 = new_id;
        }
    }

    fn lay_out(&mut self, nodes: Vec<u32>) {
        let width = nodes.len().isqrt();
        self.homes.resize(nodes.len(), (0, 0));
        self.segments.clear();
        for (members, id) in nodes.chunks(width).zip(0..) {
            let start = id * width as u32;
            members
                .iter()
                .zip(start..)
                .for_each(|(&node, index)| self.homes[node as usize] = (id, index));
            self.segments.push(Segment {
                start,
                end: start + members.len() as u32,
                offset: start,
                reversed: false,
            });
        }
        self.first_count = self.segments.len();
        self.list = (0..self.first_count as u32).collect();
        self.nodes = nodes;
    }
}

impl Order for TwoLevelTour {
    fn new(nodes: Vec<u32>) -> Self {
        let mut tour = Self::default();
        tour.lay_out(nodes);
        tour
    }

    #[inline(always)]
    fn len(&self) -> usize {
        self.nodes.len()
    }

    #[inline(always)]
    fn position(&self, node: u32) -> u32 {
        let (id, index) = self.homes[node as usize];
        let segment = &self.segments[id as usize];
        segment.offset
            + if segment.reversed {
                segment.end - 1 - index
            } else {
                index - segment.start
            }
    }

    fn at(&self, position: u32) -> u32 {
        let segment = &self.segments[self.list[self.rank(position)] as usize];
        let ahead = position - segment.offset;
        self.nodes[if segment.reversed {
            segment.end - 1 - ahead
        } else {
            segment.start + ahead
        } as usize]
    }

    fn rearrange(&mut self, cuts: &Cuts, _: &mut UndoLog) {
        cuts.heads()
            .for_each(|head| self.split_before(cuts.position(self, head)));
        // Only the piece after the last cut can wrap round the end. It stays where it is.
        let Some(kept) = cuts.heads().last() else {
            return;
        };
        let mut offset = self.after(cuts.position(self, cuts.along(kept)));
        let gap_start = self.rank(offset);
        let mut runs = Vec::new();
        let mut entry = cuts.mate(cuts.along(kept));
        while entry != kept {
            let exit = cuts.along(entry);
            let rank = |end: u32| self.rank(cuts.position(self, end));
            runs.push((rank(entry), rank(exit), entry.is_multiple_of(2)));
            entry = cuts.mate(exit);
        }
        let mut moved = std::mem::take(&mut self.spare_list);
        moved.clear();
        for (from, to, backwards) in runs {
            let first = moved.len();
            moved.extend_from_slice(&self.list[from.min(to)..=from.max(to)]);
            if backwards {
                moved[first..].reverse();
            }
            for &id in &moved[first..] {
                let segment = &mut self.segments[id as usize];
                (segment.offset, segment.reversed) = (offset, segment.reversed ^ backwards);
                offset += segment.end - segment.start;
            }
        }
        self.list[gap_start..][..moved.len()].copy_from_slice(&moved);
        self.spare_list = moved;
        if self.list.len() > LONGEST_LIST * self.first_count {
            self.lay_out(self.to_vec());
        }
    }

    fn to_vec(&self) -> Vec<u32> {
        let mut order = Vec::with_capacity(self.len());
        for segment in self.list.iter().map(|&id| &self.segments[id as usize]) {
            let members = &self.nodes[segment.start as usize..segment.end as usize];
            if segment.reversed {
                order.extend(members.iter().rev())
            } else {
                order.extend(members)
            }
        }
        order
    }
}

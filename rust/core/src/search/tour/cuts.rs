//! A tour cut into pieces and joined anew, described without touching the tour.
//!
//! Cut `c` leaves two *ends*: `2c` is the tail of the piece before it and `2c + 1` the head of the
//! piece after it. An end's *mate* lies across a new edge.

use super::Order;

/// Cuts in a tour, and the new edges between their ends.
#[derive(Default)]
pub struct Cuts {
    /// The position before each cut.
    positions: Vec<u32>,
    mates: Vec<u32>,
    /// The other end of each end's piece.
    along: Vec<u32>,
    /// Position and number of each cut, in tour order.
    sorted: Vec<(u32, u32)>,
    in_order: usize,
}

impl Cuts {
    pub fn clear(&mut self) {
        self.positions.clear();
        self.mates.clear();
        self.sorted.clear();
        self.in_order = 0;
    }

    /// The number of cuts, and so of pieces.
    pub fn len(&self) -> usize {
        self.positions.len()
    }

    /// Cuts after `position` and returns the tail. Until joined to others, the ends are mates.
    #[inline]
    pub fn cut_after(&mut self, position: u32) -> u32 {
        let tail = self.mates.len() as u32;
        self.positions.push(position);
        self.mates.extend([tail + 1, tail]);
        self.sorted.push((position, tail / 2));
        tail
    }

    /// Cuts the edge between two neighbours, and returns the end at `a`. The end at `b` is that
    /// with its lowest bit flipped.
    #[inline]
    pub fn cut(&mut self, tour: &impl Order, a: u32, b: u32) -> u32 {
        let (at_a, at_b) = (tour.position(a), tour.position(b));
        if tour.after(at_a) == at_b {
            self.cut_after(at_a)
        } else {
            self.cut_after(at_b) + 1
        }
    }

    /// Removes the edges from even to odd places of a closed walk, and adds the others.
    #[inline]
    pub fn exchange(&mut self, tour: &impl Order, walk: &[u32]) {
        let first = self.cut(tour, walk[0], walk[1]);
        let mut loose = first ^ 1;
        for pair in walk[2..].chunks_exact(2) {
            let end = self.cut(tour, pair[0], pair[1]);
            self.join(loose, end);
            loose = end ^ 1;
        }
        self.join(loose, first);
    }

    #[inline(always)]
    pub fn join(&mut self, a: u32, b: u32) {
        self.mates[a as usize] = b;
        self.mates[b as usize] = a;
    }

    /// Works out the pieces. Call it after the last cut and before asking about them.
    pub fn sort(&mut self) {
        // A join adds two cuts to many that are in order already.
        let old = std::mem::replace(&mut self.in_order, self.sorted.len());
        if self.sorted.len() > old + 2 {
            self.sorted.sort_unstable_by_key(|&(position, _)| position);
        } else {
            for new in old..self.sorted.len() {
                let place = self.sorted[..new].partition_point(|&cut| cut < self.sorted[new]);
                self.sorted[place..=new].rotate_right(1);
            }
        }
        self.along.resize(self.mates.len(), 0);
        let mut head = self.sorted.last().map_or(0, |&(_, cut)| 2 * cut + 1);
        for &(_, cut) in &self.sorted {
            self.along[head as usize] = 2 * cut;
            self.along[2 * cut as usize] = head;
            head = 2 * cut + 1;
        }
    }

    /// The pieces' heads, in tour order.
    pub fn heads(&self) -> impl Iterator<Item = u32> + '_ {
        self.sorted.iter().map(|&(_, cut)| 2 * cut + 1)
    }

    #[inline(always)]
    pub fn mate(&self, end: u32) -> u32 {
        self.mates[end as usize]
    }

    #[inline(always)]
    pub fn along(&self, end: u32) -> u32 {
        self.along[end as usize]
    }

    #[inline(always)]
    pub fn position(&self, tour: &impl Order, end: u32) -> u32 {
        let before = self.positions[end as usize / 2];
        if end.is_multiple_of(2) {
            before
        } else {
            tour.after(before)
        }
    }

    #[inline(always)]
    pub fn node(&self, tour: &impl Order, end: u32) -> u32 {
        tour.at(self.position(tour, end))
    }

    /// The number of nodes in the piece that starts at `head`.
    #[inline]
    pub fn piece_len(&self, tour: &impl Order, head: u32) -> usize {
        tour.distance(
            self.position(tour, head),
            self.position(tour, self.along(head)),
        ) as usize
            + 1
    }

    /// Reports each edge that goes (`false`) or comes (`true`), from tail to head if it has both.
    #[inline]
    pub fn for_each_change(&self, tour: &impl Order, mut report: impl FnMut(u32, u32, bool)) {
        for (end, &mate) in (0..)
            .zip(&self.mates)
            .filter(|&(end, &mate)| mate != end ^ 1)
        {
            let node = self.node(tour, end);
            if end % 2 == 0 {
                report(node, self.node(tour, end + 1), false);
            }
            if end < mate {
                let other = self.node(tour, mate);
                let (from, to) = if end % 2 == 0 {
                    (node, other)
                } else {
                    (other, node)
                };
                report(from, to, true);
            }
        }
    }
}

//! Sets of small numbers, one bit for each.

/// Whether a set holds `item`.
#[inline(always)]
pub fn contains(set: &[u64], item: u32) -> bool {
    set[item as usize / 64] >> (item % 64) & 1 == 1
}

/// Adds `item` to a set.
#[inline(always)]
pub fn insert(set: &mut [u64], item: u32) {
    set[item as usize / 64] |= 1 << (item % 64);
}

/// The items of a set that is given word by word, in rising order.
#[inline(always)]
pub fn members(words: impl Iterator<Item = u64>) -> impl Iterator<Item = u32> {
    words.zip(0..).flat_map(|(mut word, index): (u64, u32)| {
        std::iter::from_fn(move || {
            let item = (word != 0).then(|| 64 * index + word.trailing_zeros());
            word &= word.wrapping_sub(1);
            item
        })
    })
}

/// A set of nodes for each node.
#[derive(Clone, Default)]
pub struct BitRows {
    width: usize,
    words: Vec<u64>,
}

impl BitRows {
    /// Empty sets for `len` nodes.
    pub fn new(len: usize) -> Self {
        let width = len.div_ceil(64);
        Self {
            width,
            words: vec![0; len * width],
        }
    }

    /// Whether there are no nodes.
    pub fn is_empty(&self) -> bool {
        self.width == 0
    }

    /// One node's set.
    #[inline(always)]
    pub fn row(&self, node: u32) -> &[u64] {
        &self.words[node as usize * self.width..][..self.width]
    }

    /// Whether a node's set holds `item`.
    #[inline(always)]
    pub fn contains(&self, node: u32, item: u32) -> bool {
        contains(self.row(node), item)
    }

    /// The items of a node's set.
    pub fn members(&self, node: u32) -> impl Iterator<Item = u32> {
        members(self.row(node).iter().copied())
    }

    /// Adds `item` to a node's set.
    pub fn insert(&mut self, node: u32, item: u32) {
        insert(&mut self.words[node as usize * self.width..], item);
    }

    /// Adds all of `other` to a node's set.
    pub fn unite(&mut self, node: u32, other: &[u64]) {
        let row = self.words[node as usize * self.width..].iter_mut();
        row.zip(other).for_each(|(word, more)| *word |= more);
    }
}

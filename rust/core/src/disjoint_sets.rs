//! Union-find.

/// A partition of `0..len` into sets that can be joined.
pub struct DisjointSets {
    /// A member's parent, or minus the set's size at its root.
    parent: Vec<i32>,
}

impl DisjointSets {
    /// Every member in a set of its own.
    pub fn new(len: usize) -> Self {
        Self {
            parent: vec![-1; len],
        }
    }

    /// The representative of the set that holds `member`.
    #[inline]
    pub fn find(&mut self, mut member: u32) -> u32 {
        loop {
            let parent = self.parent[member as usize];
            if parent < 0 {
                return member;
            }
            let grandparent = self.parent[parent as usize];
            if grandparent < 0 {
                return parent as u32;
            }
            self.parent[member as usize] = grandparent;
            member = grandparent as u32;
        }
    }

    /// Joins two members' sets; false if they were one already.
    #[inline]
    pub fn join(&mut self, a: u32, b: u32) -> bool {
        let (mut large, mut small) = (self.find(a) as usize, self.find(b) as usize);
        if large == small {
            return false;
        }
        if self.parent[large] > self.parent[small] {
            std::mem::swap(&mut large, &mut small);
        }
        self.parent[large] += self.parent[small];
        self.parent[small] = large as i32;
        true
    }
}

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

    /// Numbers the sets from zero, writes each member's number, and returns how many there are.
    pub fn number_sets(&mut self, numbers: &mut Vec<u32>) -> usize {
        let mut count = 0;
        numbers.clear();
        numbers.extend(self.parent.iter().map(|&parent| {
            let number = count;
            count += u32::from(parent < 0);
            number
        }));
        for member in 0..numbers.len() {
            numbers[member] = numbers[self.find(member as u32) as usize];
        }
        count as usize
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

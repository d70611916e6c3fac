//! A list for each node, all in one buffer.

/// Lists of different lengths.
#[derive(Clone)]
pub struct Lists<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self {
            starts: vec![0],
            items: Vec::new(),
        }
    }
}

impl<T: Copy + Default> Lists<T> {
    /// Sorts `(owner, item)` pairs into `len` lists, keeping their order.
    pub fn grouped(len: usize, pairs: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        let mut starts = vec![0u32; len + 2];
        pairs
            .clone()
            .for_each(|(owner, _)| starts[owner as usize + 2] += 1);
        (2..len + 2).for_each(|owner| starts[owner] += starts[owner - 1]);
        let mut items = vec![T::default(); starts[len + 1] as usize];
        pairs.for_each(|(owner, item)| {
            let next = &mut starts[owner as usize + 1];
            items[*next as usize] = item;
            *next += 1;
        });
        starts.pop();
        Self { starts, items }
    }
}

impl<T> Lists<T> {
    /// Appends the next list.
    pub fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.starts.push(self.items.len() as u32);
    }

    /// Forgets every list.
    pub fn clear(&mut self) {
        self.starts.truncate(1);
        self.items.clear();
    }

    /// The number of lists.
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// One list.
    #[inline(always)]
    pub fn of(&self, owner: u32) -> &[T] {
        let owner = owner as usize;
        &self.items[self.starts[owner] as usize..self.starts[owner + 1] as usize]
    }
}

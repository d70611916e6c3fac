//! A list for each node, all in one buffer.

use crate::Control;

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

impl<T: Send> Lists<T> {
    /// Has `fill` append each of `len` lists to a buffer, on all threads. `None` if stopped.
    pub fn made<S: Default>(
        len: usize,
        work_per_list: usize,
        control: &Control,
        fill: impl Fn(&mut S, u32, &mut Vec<T>) + Sync,
    ) -> Option<Self> {
        const CHUNK: usize = 1024;
        let mut chunks: Vec<Self> = (0..len.div_ceil(CHUNK)).map(|_| Self::default()).collect();
        let jobs = chunks.iter_mut().zip((0..len).step_by(CHUNK));
        control.for_each(
            jobs,
            CHUNK * work_per_list,
            S::default,
            |scratch, (chunk, first)| {
                for owner in first..len.min(first + CHUNK) {
                    fill(scratch, owner as u32, &mut chunk.items);
                    chunk.starts.push(chunk.items.len() as u32);
                }
            },
        );
        control.go_on()?;
        let mut lists = Self::default();
        lists
            .items
            .reserve_exact(chunks.iter().map(|chunk| chunk.items.len()).sum::<usize>());
        for chunk in chunks {
            let offset = lists.items.len() as u32;
            lists
                .starts
                .extend(chunk.starts[1..].iter().map(|start| offset + start));
            lists.items.extend(chunk.items);
        }
        Some(lists)
    }
}

impl<T> Lists<T> {
    /// The items of all lists.
    pub fn into_items(self) -> Vec<T> {
        self.items
    }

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

    /// The number of items in all lists.
    pub fn total(&self) -> usize {
        self.items.len()
    }

    /// One list.
    #[inline(always)]
    pub fn of(&self, owner: u32) -> &[T] {
        let owner = owner as usize;
        &self.items[self.starts[owner] as usize..self.starts[owner + 1] as usize]
    }
}

//! A heap of nodes by distance, with four children to a parent and few branches.

/// A distance's bits above a node. Floats of zero or more sort as their bits do.
type Entry = u128;

/// The nodes that a search has reached and not yet settled. A node may wait more than once.
#[derive(Default)]
pub struct Queue(Vec<Entry>);

impl Queue {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    #[inline]
    pub fn push(&mut self, distance: f64, node: u32) {
        let entry = Entry::from(distance.to_bits()) << 64 | Entry::from(node);
        self.0.push(entry);
        self.raise(self.0.len() - 1, entry);
    }

    #[inline]
    pub fn pop(&mut self) -> Option<(f64, u32)> {
        let last = self.0.pop()?;
        let first = self.0.first().copied().unwrap_or(last);
        if !self.0.is_empty() {
            // The hole sinks to the bottom, since the last entry nearly always belongs there.
            let mut hole = 0;
            while let Some(children) = self.0.get(4 * hole + 1..4 * hole + 5) {
                let key = |child: usize| (children[child] >> 64) as u64;
                let (left, right) = (
                    usize::from(key(1) < key(0)),
                    2 + usize::from(key(3) < key(2)),
                );
                let least = std::hint::select_unpredictable(key(right) < key(left), right, left);
                self.0[hole] = children[least];
                hole = 4 * hole + 1 + least;
            }
            if let Some(least) = (4 * hole + 1..self.0.len()).min_by_key(|&child| self.0[child]) {
                self.0[hole] = self.0[least];
                hole = least;
            }
            self.raise(hole, last);
        }
        Some((f64::from_bits((first >> 64) as u64), first as u32))
    }

    #[inline]
    fn raise(&mut self, mut hole: usize, entry: Entry) {
        while hole > 0 && entry >> 64 < self.0[(hole - 1) / 4] >> 64 {
            self.0[hole] = self.0[(hole - 1) / 4];
            hole = (hole - 1) / 4;
        }
        self.0[hole] = entry;
    }
}

//! How many tours hold each edge, and so the population's edge entropy.

/// A count for every edge that some tour holds.
pub struct Frequencies {
    directed: bool,
    /// For each node, its successors or its higher-numbered neighbours, and their counts.
    counts: Vec<Vec<(u32, u32)>>,
    /// The entropy of an edge that `i` tours hold.
    entropy: Vec<f64>,
}

impl Frequencies {
    pub fn new(nodes: usize, directed: bool) -> Self {
        Self {
            directed,
            counts: vec![Vec::new(); nodes],
            entropy: Vec::new(),
        }
    }

    #[inline(always)]
    fn filed(&self, a: u32, b: u32) -> (u32, u32) {
        if self.directed {
            (a, b)
        } else {
            (a.min(b), a.max(b))
        }
    }

    /// Sets the size of the population.
    pub fn resize(&mut self, tours: usize) {
        let term = |count: usize| count as f64 / tours as f64;
        self.entropy = (0..tours + 2)
            .map(|count| {
                if count == 0 {
                    0.0
                } else {
                    -term(count) * term(count).ln()
                }
            })
            .collect();
    }

    /// Notes that an edge comes into one tour or goes from one.
    pub fn change(&mut self, a: u32, b: u32, comes: bool) {
        let (a, b) = self.filed(a, b);
        let counts = &mut self.counts[a as usize];
        match counts.iter().position(|&(to, _)| to == b) {
            None => counts.push((b, 1)),
            Some(place) if comes => counts[place].1 += 1,
            Some(place) if counts[place].1 > 1 => counts[place].1 -= 1,
            Some(place) => drop(counts.swap_remove(place)),
        }
    }

    /// The entropy that [`Self::change`] would lose.
    #[inline]
    pub fn loss(&self, a: u32, b: u32, comes: bool) -> f64 {
        let (a, b) = self.filed(a, b);
        let entry = self.counts[a as usize].iter().find(|&&(to, _)| to == b);
        let count = entry.map_or(0, |&(_, count)| count as usize);
        self.entropy[count]
            - self.entropy[if comes {
                count + 1
            } else {
                count.saturating_sub(1)
            }]
    }
}

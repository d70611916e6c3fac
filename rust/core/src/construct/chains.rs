//! Required edges, joined into chains that can be spliced into any tour.

use crate::NONE;
use crate::support::links::walk;
use crate::support::lists::Lists;

/// The paths that a problem's required edges form. A cycle, which must pass every city, is one.
pub struct Chains {
    symmetric: bool,
    chains: Lists<u32>,
    /// The chain that holds each city, or [`NONE`].
    chain_of: Vec<u32>,
}

impl Chains {
    /// `None` unless the edges form paths among `len` cities.
    pub fn new(len: usize, required: &[(u32, u32)], symmetric: bool) -> Option<Self> {
        let mut links = vec![[NONE; 2]; len];
        for &(a, b) in required {
            for (city, other, directed_side) in [(a, b, 1), (b, a, 0)] {
                let link = links.get_mut(city as usize).filter(|_| a != b)?;
                let is_free = |side: &usize| [NONE, other].contains(&link[*side]);
                let sides = if symmetric {
                    [1, 0]
                } else {
                    [directed_side; 2]
                };
                link[sides.into_iter().find(is_free)?] = other;
            }
        }
        let cities = || required.iter().flat_map(|&(a, b)| [a, b]);
        let ends = cities().filter(|&city| links[city as usize][0] == NONE);
        let (mut chains, mut chain_of) = (Lists::default(), vec![NONE; len]);
        for first in ends.chain(cities()) {
            if chain_of[first as usize] == NONE {
                let number = chains.len() as u32;
                chains
                    .push(walk(&links, first, 1).inspect(|&city| chain_of[city as usize] = number));
            }
        }
        Some(Self {
            symmetric,
            chains,
            chain_of,
        })
    }

    /// Gathers each chain where its first city stands, in the direction of its second.
    pub fn splice(&self, tour: &[u32]) -> Vec<u32> {
        let len = tour.len();
        let mut position = vec![0; len];
        (0..)
            .zip(tour)
            .for_each(|(at, &city)| position[city as usize] = at);
        let mut spliced = Vec::with_capacity(len);
        for (at, &city) in tour.iter().enumerate() {
            if self.chain_of[city as usize] == NONE {
                spliced.push(city);
                continue;
            }
            let chain = self.chains.of(self.chain_of[city as usize]);
            if chain[0] == city {
                let ahead = (position[chain[1] as usize] + len - at) % len;
                if self.symmetric && 2 * ahead > len {
                    spliced.extend(chain.iter().rev());
                } else {
                    spliced.extend(chain);
                }
            }
        }
        spliced
    }
}

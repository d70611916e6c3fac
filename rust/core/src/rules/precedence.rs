//! Which cities must come before which.

use crate::NONE;
use crate::support::bits::BitRows;
use crate::support::lists::Lists;

/// The most nodes for which every implied pair is worked out.
const MOST_CLOSED_NODES: usize = 4_096;

/// Pairs of cities, less those that others imply.
pub(crate) struct Precedence {
    pub earlier: Lists<u32>,
    pub later: Lists<u32>,
    pub is_empty: bool,
    /// For each city, those that cannot come right after it. Empty if there are many nodes.
    barred: BitRows,
}

impl Precedence {
    /// A pair is implied only through cities that are certain to be visited.
    pub fn new(len: usize, mut pairs: Vec<(u32, u32)>, is_certain: impl Fn(u32) -> bool) -> Self {
        pairs.sort_unstable();
        pairs.dedup();
        let mut barred = BitRows::default();
        if !pairs.is_empty() && len <= MOST_CLOSED_NODES {
            let implied = implied_pairs(len, &pairs, is_certain);
            barred = implied.clone();
            for &(a, b) in &pairs {
                barred.insert(b, a);
            }
            for a in 0..len as u32 {
                implied.members(a).for_each(|b| barred.insert(b, a));
            }
            pairs.retain(|&(a, b)| !implied.contains(a, b));
        }
        Self {
            earlier: Lists::grouped(len, pairs.iter().map(|&(a, b)| (b, a))),
            later: Lists::grouped(len, pairs.iter().copied()),
            is_empty: pairs.is_empty(),
            barred,
        }
    }

    /// False only if no route can go straight from `a` to `b`.
    #[inline(always)]
    pub fn allows(&self, a: u32, b: u32) -> bool {
        self.barred.is_empty() || !self.barred.contains(a, b)
    }
}

/// For each city, those that must come after it with a certain city in between.
fn implied_pairs(len: usize, pairs: &[(u32, u32)], is_certain: impl Fn(u32) -> bool) -> BitRows {
    let into_certain = pairs.iter().copied().filter(|&(_, b)| is_certain(b));
    let (later, through) = (
        Lists::grouped(len, pairs.iter().copied()),
        Lists::grouped(len, into_certain.clone()),
    );
    let (mut implied, mut all) = (BitRows::new(len), BitRows::new(len));
    for a in topological_order(len, into_certain).into_iter().rev() {
        for &b in through.of(a) {
            implied.unite(a, all.row(b));
        }
        all.unite(a, implied.row(a));
        later.of(a).iter().for_each(|&b| all.insert(a, b));
    }
    implied
}

/// The nodes that lie neither on a circle nor after one, each after all that must precede it.
fn topological_order(len: usize, pairs: impl Iterator<Item = (u32, u32)> + Clone) -> Vec<u32> {
    let mut waiting = vec![0u32; len];
    pairs.clone().for_each(|(_, b)| waiting[b as usize] += 1);
    let later = Lists::grouped(len, pairs);
    let mut order: Vec<u32> = (0..len as u32)
        .filter(|&a| waiting[a as usize] == 0)
        .collect();
    let mut done = 0;
    while let Some(&a) = order.get(done) {
        done += 1;
        for &b in later.of(a) {
            waiting[b as usize] -= 1;
            if waiting[b as usize] == 0 {
                order.push(b);
            }
        }
    }
    order
}

/// Cities of which each must precede the next, and the last the first; empty if there are none.
pub fn circle(len: usize, pairs: &[(u32, u32)]) -> Vec<u32> {
    let mut is_stuck = vec![true; len];
    for city in topological_order(len, pairs.iter().copied()) {
        is_stuck[city as usize] = false;
    }
    let mut blocker = vec![NONE; len];
    for &(a, b) in pairs.iter().filter(|&&(a, _)| is_stuck[a as usize]) {
        blocker[b as usize] = a;
    }
    let Some(stuck) = is_stuck.iter().position(|&stuck| stuck) else {
        return Vec::new();
    };
    let on_circle = (0..len).fold(stuck as u32, |city, _| blocker[city as usize]);
    let mut cities = vec![blocker[on_circle as usize]];
    while let Some(&city) = cities.last().filter(|&&city| city != on_circle) {
        cities.push(blocker[city as usize]);
    }
    cities.reverse();
    cities
}

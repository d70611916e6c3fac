//! The assignment problem: each city picks a successor, subtours allowed.
//!
//! For asymmetric costs it is often a tight relaxation. Its duals make good first potentials, and
//! its cycles, patched together (Karp 1979), a good first tour.

use crate::support::links::{Link, walk};
use crate::{Control, Costs, NONE};

/// A cheapest assignment, with duals such that `cost - leaving[a] - arriving[b]` is never negative.
pub struct Assignment {
    pub successor: Vec<u32>,
    pub leaving: Vec<i64>,
    pub arriving: Vec<i64>,
}

impl Assignment {
    /// Solves by shortest augmenting paths. `None` if stopped, or after `most_scans` rows.
    pub fn solve(costs: &Costs, mut most_scans: usize, control: &Control) -> Option<Self> {
        let len = costs.len();
        let mut this = Self {
            successor: vec![NONE; len],
            leaving: vec![0; len],
            arriving: vec![0; len],
        };
        let mut predecessor = vec![NONE; len];
        for root in 0..len as u32 {
            // For each city not yet reached: the shortest way there, and the row it comes from.
            let mut open: Vec<(i64, u32, u32)> =
                (0..len as u32).map(|city| (i64::MAX, city, NONE)).collect();
            let mut reached = Vec::new();
            let (mut row, mut distance) = (root, 0);
            while row != NONE {
                most_scans = most_scans.checked_sub(1).filter(|_| !control.stopped())?;
                let base = distance - this.leaving[row as usize];
                let mut nearest = (i64::MAX, true, 0);
                for (place, (way, city, via)) in open.iter_mut().enumerate() {
                    let through_row = base + costs.get(row, *city) - this.arriving[*city as usize];
                    if through_row < *way && *city != row {
                        (*way, *via) = (through_row, row);
                    }
                    if *way <= nearest.0 {
                        nearest = nearest.min((*way, predecessor[*city as usize] != NONE, place));
                    }
                }
                let entry = open.swap_remove(nearest.2);
                (distance, row) = (entry.0, predecessor[entry.1 as usize]);
                reached.push(entry);
            }
            this.leaving[root as usize] += distance;
            let mut wanted = reached.last()?.1;
            for &(way, city, _) in &reached[..reached.len() - 1] {
                this.arriving[city as usize] -= distance - way;
                this.leaving[predecessor[city as usize] as usize] += distance - way;
            }
            // The path back to the root runs through ever earlier entries.
            for &(_, city, via) in reached.iter().rev() {
                if city == wanted {
                    predecessor[city as usize] = via;
                    wanted = std::mem::replace(&mut this.successor[via as usize], city);
                }
            }
        }
        Some(this)
    }

    /// Grows the largest cycle into a tour, taking in each other one by the cheapest exchange.
    pub fn patched(&self, costs: &Costs, control: &Control) -> Option<Vec<u32>> {
        let mut links = vec![[NONE; 2]; costs.len()];
        let link = |links: &mut [Link], a: u32, b: u32| {
            (links[a as usize][1], links[b as usize][0]) = (b, a)
        };
        (0..)
            .zip(&self.successor)
            .for_each(|(a, &b)| link(&mut links, a, b));
        let mut seen = vec![false; costs.len()];
        let mut cycles = Vec::new();
        for start in 0..costs.len() as u32 {
            if !seen[start as usize] {
                let members: Vec<_> = walk(&links, start, 1).collect();
                members.iter().for_each(|&city| seen[city as usize] = true);
                cycles.push(members);
            }
        }
        cycles.sort_by_key(|members| std::cmp::Reverse(members.len()));
        let mut joined = cycles.remove(0);
        for members in cycles {
            let mut best = (i64::MAX, 0, 0);
            for &a in &members {
                if control.stopped() {
                    return None;
                }
                for &b in &joined {
                    let (after_a, after_b) = (links[a as usize][1], links[b as usize][1]);
                    let added = costs.get(a, after_b) + costs.get(b, after_a);
                    best = best.min((added - costs.get(a, after_a) - costs.get(b, after_b), a, b));
                }
            }
            let (_, a, b) = best;
            let (after_a, after_b) = (links[a as usize][1], links[b as usize][1]);
            link(&mut links, a, after_b);
            link(&mut links, b, after_a);
            joined.extend(members);
        }
        Some(walk(&links, 0, 1).collect())
    }
}

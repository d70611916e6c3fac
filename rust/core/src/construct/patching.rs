//! Patches the cycles of an assignment into one tour (Karp 1979).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::support::links::{Link, walk};
use crate::{Control, Costs, NONE};

/// Joins the smallest cycle to another by the cheapest exchange of two arcs, again and again.
///
/// One of the new arcs is among those that `offers` gives for a city, if any of them leads out of
/// the cycle. `None` if stopped.
pub fn patched<I: Iterator<Item = u32>>(
    costs: &Costs,
    successor: &[u32],
    offers: impl Fn(u32) -> I,
    control: &Control,
) -> Option<Vec<u32>> {
    let len = costs.len() as u32;
    let mut links = vec![[NONE; 2]; costs.len()];
    let link = |links: &mut [Link], a: u32, b: u32| {
        (links[a as usize][1], links[b as usize][0]) = (b, a);
    };
    (successor.iter().zip(0..)).for_each(|(&b, a)| link(&mut links, a, b));
    // A cycle is named after one of its cities.
    let mut cycle_of = vec![NONE; costs.len()];
    let mut sizes = vec![0; costs.len()];
    let mut smallest = BinaryHeap::new();
    for first in 0..len {
        if cycle_of[first as usize] == NONE {
            let members = walk(&links, first, 1).inspect(|&city| cycle_of[city as usize] = first);
            sizes[first as usize] = members.count();
            smallest.push(Reverse((sizes[first as usize], first)));
        }
    }
    while let Some(Reverse((size, cycle))) = smallest.pop().filter(|_| !smallest.is_empty()) {
        if size < sizes[cycle as usize] {
            smallest.push(Reverse((sizes[cycle as usize], cycle)));
            continue;
        }
        let members: Vec<u32> = walk(&links, cycle, 1).collect();
        let exchange = |a: u32, c: u32| {
            (cycle_of[c as usize] != cycle).then(|| {
                let (b, d) = (links[a as usize][1], links[c as usize][0]);
                let added = costs.get(a, c) + costs.get(d, b);
                (added - costs.get(a, b) - costs.get(d, c), [a, b, c, d])
            })
        };
        let offered = |&a: &u32| offers(a).filter_map(|c| exchange(a, c)).min();
        let scanned = |&a: &u32| {
            control.go_on()?;
            (0..len).filter_map(|c| exchange(a, c)).min()
        };
        let best = members.iter().filter_map(offered).min();
        let best = best.or_else(|| members.iter().filter_map(scanned).min());
        control.go_on()?;
        let (_, [a, b, c, d]) = best?;
        link(&mut links, a, c);
        link(&mut links, d, b);
        let host = cycle_of[c as usize];
        sizes[host as usize] += size;
        (members.iter()).for_each(|&city| cycle_of[city as usize] = host);
    }
    Some(walk(&links, 0, 1).collect())
}

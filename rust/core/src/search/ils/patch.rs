//! Joins subtours. Regions that are each right alone can, changed together, split the tour.

use crate::NONE;
use crate::search::graph::Graph;
use crate::support::links::walk;

/// Joins each subtour, smallest first, to another by the cheapest exchange of two edges.
///
/// Returns the cost, or `None` if a subtour has no candidate edge to another.
pub fn join_subtours(graph: &Graph, links: &mut [[u32; 2]]) -> Option<i64> {
    let mut label = vec![NONE; links.len()];
    let mut subtours: Vec<Vec<u32>> = Vec::new();
    for node in 0..links.len() as u32 {
        if label[node as usize] == NONE {
            let members: Vec<u32> = walk(links, node, 1).collect();
            members
                .iter()
                .for_each(|&member| label[member as usize] = subtours.len() as u32);
            subtours.push(members);
        }
    }
    let mut total = 0;
    for _ in 1..subtours.len() {
        let members = std::mem::take(
            subtours
                .iter_mut()
                .filter(|members| !members.is_empty())
                .min_by_key(|members| members.len())?,
        );
        let mut best = (i64::MAX, [NONE; 4]);
        for &a in &members {
            for near in graph
                .candidates(a)
                .iter()
                .filter(|near| label[near.to as usize] != label[a as usize])
            {
                let c = near.to;
                for (b, d) in links[a as usize]
                    .into_iter()
                    .flat_map(|b| links[c as usize].map(|d| (b, d)))
                {
                    let cost = near.cost + graph.cost(b, d) - graph.cost(a, b) - graph.cost(c, d);
                    best = best.min((cost, [a, b, c, d]));
                }
            }
        }
        let (cost, [a, b, c, d]) = Some(best).filter(|best| best.0 < i64::MAX)?;
        for (node, lost, won) in [(a, b, c), (b, a, d), (c, d, a), (d, c, b)] {
            let slots = &mut links[node as usize];
            slots[usize::from(slots[0] != lost)] = won;
        }
        total += cost;

        let host = label[c as usize];
        members
            .iter()
            .for_each(|&member| label[member as usize] = host);
        subtours[host as usize].extend(members);
    }
    Some(total)
}

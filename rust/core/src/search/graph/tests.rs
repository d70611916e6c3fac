//! Holds Boruvka's 1-trees to Kruskal's.

use super::Edge;
use super::one_tree::OneTree;
use crate::{Control, Random, Workers};

/// The weight of a minimum spanning forest, with components as plain labels.
fn kruskal(len: usize, mut edges: Vec<(i64, u32, u32)>) -> (i64, usize) {
    edges.sort_unstable();
    let mut label: Vec<usize> = (0..len).collect();
    let (mut weight, mut count) = (0, 0);
    for (cost, a, b) in edges {
        let (kept, gone) = (label[a as usize], label[b as usize]);
        if kept != gone {
            label
                .iter_mut()
                .filter(|own| **own == gone)
                .for_each(|own| *own = kept);
            (weight, count) = (weight + cost, count + 1);
        }
    }
    (weight, count)
}

#[test]
fn a_one_tree_is_a_minimum_tree_and_two_cheapest_edges() {
    let workers = Workers::new(2);
    for case in 0..300 {
        let mut random = Random::stream(1, case);
        let (len, spread) = (3 + random.below(40), [2, 10, 100_000][case % 3]);
        let mut draw = |bound: usize| random.below(bound) as i64 - 1;
        let potentials: Vec<i64> = (0..len).map(|_| draw(spread)).collect();
        let mut edges = Vec::new();
        for (a, b) in (0..len as u32).flat_map(|a| (0..a).map(move |b| (a, b))) {
            if a == b + 1 || a - b == len as u32 - 1 || draw(5) == 0 {
                edges.push(Edge {
                    a,
                    b,
                    cost: -draw(spread),
                });
            }
        }
        let special = len as u32 - 1;
        let mut tree = OneTree::new(&edges, len, 2 << (case % 7));
        tree.find(&potentials, &Control::unlimited(&workers));

        let split = |edges: &mut dyn Iterator<Item = &Edge>| -> (Vec<_>, Vec<_>) {
            edges
                .map(|e| {
                    (
                        e.cost + potentials[e.a as usize] + potentials[e.b as usize],
                        e.a,
                        e.b,
                    )
                })
                .partition(|&(_, a, b)| a == special || b == special)
        };
        let (mut at_special, others) = split(&mut edges.iter());
        let (two, branches) = split(&mut tree.chosen.iter().map(|&index| &edges[index as usize]));
        at_special.sort_unstable();
        assert_eq!((two.len(), branches.len()), (2, len - 2));
        assert_eq!(
            two[0].0 + two[1].0,
            at_special[0].0 + at_special[1].0,
            "case {case}"
        );
        assert_eq!(kruskal(len, branches), kruskal(len, others), "case {case}");
    }
}

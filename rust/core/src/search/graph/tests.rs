//! Holds Boruvka's 1-trees to Kruskal's, and alpha-nearness to its definition.

use std::sync::Arc;

use super::one_tree::OneTree;
use super::{Edge, FIXED, FORBIDDEN, Layout, Ports, alpha};
use crate::costs::{Shape, Table};
use crate::{Control, Costs, Random, Workers};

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

/// The length of the shortest 1-tree, with `forced` if given: that edge is made the cheapest of all.
fn shortest_one_tree(ports: &Ports, edges: &[Edge], forced: Option<usize>) -> i64 {
    const DISCOUNT: i64 = 1 << 40;
    let discount = |index: usize| if forced == Some(index) { DISCOUNT } else { 0 };
    // Every 1-tree holds all fixed edges, so any low cost will do for them.
    let cost = |edge: &Edge| ports.priced(edge).max(-2 * DISCOUNT);
    let (mut at_special, others): (Vec<_>, Vec<_>) = (edges.iter().enumerate())
        .map(|(index, edge)| (cost(edge) - discount(index), edge.a, edge.b))
        .partition(|&(_, a, b)| a.max(b) == ports.special());
    at_special.sort_unstable();
    let length = kruskal(ports.len(), others).0 + at_special[0].0 + at_special[1].0;
    length + forced.map_or(0, discount)
}

/// Random symmetric or directed costs, closed or open, with potentials and every possible edge.
fn random_graph(case: usize, control: &Control) -> (Ports, Vec<Edge>) {
    let mut random = Random::stream(2, case);
    let (len, spread) = (4 + random.below(8), [3, 1000][case % 2]);
    let symmetric = !case.is_multiple_of(3);
    let mut entries: Vec<i64> = (0..len * len)
        .map(|_| random.below(spread) as i64)
        .collect();
    if symmetric {
        for (a, b) in (0..len).flat_map(|a| (0..a).map(move |b| (a, b))) {
            entries[a * len + b] = entries[b * len + a];
        }
    }
    let shape = Shape {
        open: case.is_multiple_of(5),
        required: if case.is_multiple_of(7) {
            vec![(0, 2)]
        } else {
            vec![]
        },
        ..Shape::default()
    };
    let table = Table::new(&entries, symmetric, true).unwrap();
    let costs = Costs::from_matrix(&table, &shape, |_| None, control).unwrap();
    let mut ports = Ports::new(Layout::new(Arc::new(costs), false, control).unwrap().0);
    let widest = spread * ports.precision as usize;
    (ports.potentials).fill_with(|| random.below(widest) as i64 - widest as i64 / 2);
    let pairs = (0..ports.len() as u32).flat_map(|a| (0..a).map(move |b| (a, b)));
    let edges = pairs.map(|(a, b)| ports.edge(a, b));
    let edges = edges.filter(|edge| edge.cost != FORBIDDEN).collect();
    (ports, edges)
}

#[test]
fn candidates_are_the_edges_that_lengthen_the_one_tree_least() {
    const WIDTH: usize = 3;
    let workers = Workers::new(2);
    let control = Control::unlimited(&workers);
    for case in 0..210 {
        let (ports, edges) = random_graph(case, &control);
        let shortest = shortest_one_tree(&ports, &edges, None);
        let expected: Vec<_> = (0..edges.len())
            .map(|index| shortest_one_tree(&ports, &edges, Some(index)) - shortest)
            .collect();
        let alphas = alpha::alphas(&ports, &edges, &control).unwrap();
        assert_eq!(alphas, expected, "case {case}");

        let candidates = alpha::candidates(&ports, &edges, WIDTH, &[], &control).unwrap();
        for port in 0..ports.len() as u32 {
            let mut nearest: Vec<_> = (edges.iter().zip(&expected))
                .filter(|(edge, _)| edge.cost != FIXED && (edge.a == port || edge.b == port))
                .map(|(edge, alpha)| {
                    (
                        alpha,
                        ports.priced(edge),
                        ports.node(edge.a ^ edge.b ^ port),
                    )
                })
                .collect();
            nearest.sort_unstable();
            let mut nearest: Vec<_> = nearest[..WIDTH].iter().map(|e| (e.1, e.2)).collect();
            let mut chosen: Vec<_> = candidates.of(port).iter().map(|e| (e.cost, e.to)).collect();
            assert!(chosen.is_sorted_by_key(|edge| edge.0), "case {case}");
            nearest.sort_unstable();
            chosen.sort_unstable();
            assert_eq!(chosen, nearest, "case {case}, port {port}");
        }
    }
}

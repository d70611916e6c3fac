//! Alpha-nearness (Helsgaun 2000): how much longer the minimum 1-tree gets if it must hold an edge.

use super::{Candidate, Edge, FIXED, Ports};
use crate::spatial::neighbours::keep_cheapest;
use crate::support::lists::Lists;
use crate::{Control, NONE};

/// How many more candidates go to octant neighbours. In clusters and rows of points, the
/// alpha-nearest edges all stay inside, and the tour needs some that lead out.
const ACROSS_GAPS: usize = 4;
/// Spares a hub from sorting all its edges.
const MOST_RANKED: usize = 64;

/// Each port's `width` alpha-nearest edges and a few more, cheapest first. `None` if stopped.
pub fn candidates(
    ports: &Ports,
    edges: &[Edge],
    width: usize,
    octants: &[[u32; 8]],
    control: &Control,
) -> Option<Lists<Candidate>> {
    let alphas = alphas(ports, edges, control)?;
    let incident = incident_edges(ports.len(), edges);
    control.go_on()?;
    Lists::made(
        ports.len(),
        400,
        control,
        |(ranked, chosen): &mut (Vec<_>, Vec<_>), port, list| {
            ranked.clear();
            ranked.extend(incident.of(port).iter().map(|&index| {
                let edge = &edges[index as usize];
                (
                    alphas[index as usize],
                    ports.priced(edge),
                    edge.a ^ edge.b ^ port,
                )
            }));
            choose(ports, port, width, octants, ranked, chosen);
            list.extend(chosen.iter().map(|&candidate| Candidate {
                to: ports.node(candidate.to),
                ..candidate
            }));
        },
    )
}

/// Each edge's alpha: its cost less that of the edge which it would replace in the minimum
/// 1-tree. `None` if stopped.
pub fn alphas(ports: &Ports, edges: &[Edge], control: &Control) -> Option<Vec<i64>> {
    let special = ports.special();
    let mut tree = ports.one_trees(edges);
    tree.find(&ports.potentials, control)?;
    let (at_special, mut branches): (Vec<_>, Vec<_>) = (tree.chosen.iter())
        .map(|&index| &edges[index as usize])
        .map(|edge| (ports.priced(edge), edge.a, edge.b))
        .partition(|&(_, a, b)| a == special || b == special);
    drop(tree);
    let dearest_at_special = at_special.iter().map(|branch| branch.0).max()?;
    branches.sort_unstable_by_key(|branch| branch.0);
    let merges = Merges::new(ports.len(), &branches);
    control.go_on()?;

    let mut alphas = vec![0i64; edges.len()];
    let chunks = alphas.chunks_mut(1024).zip(edges.chunks(1024));
    control.for_each(
        chunks,
        30_000,
        || (),
        |(), (alphas, edges)| {
            for (alpha, edge) in alphas.iter_mut().zip(edges) {
                let replaced = if edge.a == special || edge.b == special {
                    dearest_at_special
                } else {
                    merges.dearest_between(edge.a, edge.b)
                };
                *alpha = (ports.priced(edge) - replaced).max(0);
            }
        },
    );
    control.go_on().map(|()| alphas)
}

/// The indices of the edges at each of `len` ports, apart from fixed ones.
fn incident_edges(len: usize, edges: &[Edge]) -> Lists<u32> {
    let usable = (edges.iter().zip(0u32..)).filter(|(edge, _)| edge.cost != FIXED);
    let ends = usable.flat_map(|(edge, index)| [(edge.a, index), (edge.b, index)]);
    Lists::grouped(len, ends)
}

/// Fills `chosen` from a port's edges, which are `ranked` as alpha, cost and other end.
fn choose(
    ports: &Ports,
    port: u32,
    width: usize,
    octants: &[[u32; 8]],
    ranked: &mut Vec<(i64, i64, u32)>,
    chosen: &mut Vec<Candidate>,
) {
    let candidate = |&(_, cost, to): &(i64, i64, u32)| Candidate { cost, to };
    chosen.clear();
    if !octants.is_empty() {
        // A node without a point is near to all, and must not take a neighbour's place.
        let located = ports.costs().located();
        if let Some(place) = ranked.iter().position(|edge| edge.2 >= located) {
            chosen.push(candidate(&ranked.swap_remove(place)));
        }
    }
    keep_cheapest(ranked, MOST_RANKED);
    chosen.extend(ranked.iter().take(width).map(candidate));
    let sees = |a: u32, b: u32| (octants.get(a as usize)).is_some_and(|around| around.contains(&b));
    let across =
        (ranked.iter().skip(width)).filter(|edge| sees(port, edge.2) || sees(edge.2, port));
    chosen.extend(across.take(ACROSS_GAPS).map(candidate));
    chosen.sort_unstable_by_key(|candidate| candidate.cost);
}

/// The history of Kruskal's algorithm, as a shallow forest whose links get dearer towards the root.
struct Merges {
    /// Each node's parent, and the rank of the branch that linked them.
    links: Vec<(u32, u32)>,
    costs: Vec<i64>,
}

impl Merges {
    fn new(len: usize, sorted_branches: &[(i64, u32, u32)]) -> Self {
        let mut links = vec![(NONE, u32::MAX); len];
        let mut sizes = vec![1u32; len];
        for (&(_, a, b), rank) in sorted_branches.iter().zip(0..) {
            let mut roots = [a, b].map(|mut node| {
                while links[node as usize].0 != NONE {
                    node = links[node as usize].0;
                }
                node as usize
            });
            roots.sort_unstable_by_key(|&root| sizes[root]);
            links[roots[0]] = (roots[1] as u32, rank);
            sizes[roots[1]] += sizes[roots[0]];
        }
        Self {
            links,
            costs: sorted_branches.iter().map(|branch| branch.0).collect(),
        }
    }

    /// The cost of the dearest branch on the tree's path between two different nodes.
    fn dearest_between(&self, mut a: u32, mut b: u32) -> i64 {
        let mut rank = 0;
        while a != b {
            if self.links[a as usize].1 > self.links[b as usize].1 {
                std::mem::swap(&mut a, &mut b);
            }
            (a, rank) = self.links[a as usize];
        }
        self.costs[rank as usize]
    }
}

//! The edges that each port puts forward for the sparse graph.

use super::{Edge, Ports};
use crate::spatial::kd_tree::{KdTree, LEAF_POINTS};
use crate::spatial::scans::{Offer, cheapest_in_columns, cheapest_in_row};
use crate::spatial::surroundings::{NEAREST, Pool, Surroundings};
use crate::support::lists::Lists;
use crate::{Control, NONE};

/// Edges that each port proposes: its nearest, then one for each octant that those miss.
const PROPOSALS: usize = NEAREST + 8;

/// The other ends of a port's edges, padded with [`NONE`].
pub type Proposals = [u32; PROPOSALS];

/// The proposals of points, and each one's nearest neighbour in each octant.
pub fn around_points(
    ports: &Ports,
    tree: &KdTree,
    control: &Control,
) -> (Vec<Proposals>, Vec<[u32; 8]>) {
    let (low, high) = tree.corners(tree.root());
    let mut axes: Vec<usize> = (0..low.len()).collect();
    axes.sort_by(|&a, &b| (high[b] - low[b]).total_cmp(&(high[a] - low[a])));
    let axes = [axes[0], axes[1.min(axes.len() - 1)]];

    let mut proposals = vec![[NONE; PROPOSALS]; ports.len()];
    let mut octants = vec![[NONE; 8]; ports.len()];
    let mut rest = (&mut proposals[..], &mut octants[..]);
    let leaves = tree.leaves().into_iter().map(|leaf| {
        let own = ..leaf.end - leaf.start;
        (
            leaf,
            rest.0.split_off_mut(own).zip(rest.1.split_off_mut(own)),
        )
    });
    let work = 5_000 * tree.dimension();
    control.for_each(leaves, work, Pool::default, |pool, (leaf, rows)| {
        let mut found = [Surroundings::EMPTY; LEAF_POINTS];
        pool.survey(tree, leaf, axes, &mut found);
        let (rows, octants) = rows.unwrap_or_default();
        for ((row, octants), around) in rows.iter_mut().zip(octants).zip(found) {
            *octants = around.octants;
            row[..NEAREST].copy_from_slice(&around.nearest);
            let mut count = around
                .nearest
                .iter()
                .filter(|&&other| other != NONE)
                .count();
            for other in around.octants {
                let is_new = around
                    .nearest
                    .iter()
                    .fold(other != NONE, |new, &near| new & (near != other));
                row[count] = if is_new { other } else { NONE };
                count += usize::from(is_new);
            }
        }
    });
    (proposals, octants)
}

/// The cheapest edges of a matrix, potentials included. `None` if stopped.
pub fn cheapest(ports: &Ports, control: &Control) -> Option<Vec<Proposals>> {
    let costs = ports.costs();
    let sides = ports.len() / costs.len();
    let potentials = |side: usize| -> Vec<i64> {
        let on_side = ports.potentials[side..].iter().step_by(sides);
        on_side.copied().collect()
    };
    let fill = |row: &mut Proposals, found: &[Offer], side: u32| {
        for (slot, &(_, _, other)) in row.iter_mut().zip(found) {
            *slot = sides as u32 * other + side;
        }
    };
    let mut proposals = vec![[NONE; PROPOSALS]; ports.len()];
    let arriving = potentials(0);
    let rows = proposals.chunks_exact_mut(sides).zip(0..costs.len() as u32);
    control.for_each(rows, costs.len(), Vec::new, |found, (rows, node)| {
        cheapest_in_row(costs, node, &arriving, PROPOSALS, found);
        fill(&mut rows[sides - 1], found, 0);
    });
    if !costs.is_symmetric() {
        let columns = cheapest_in_columns(costs, &potentials(1), PROPOSALS, control)?;
        for (row, found) in proposals.iter_mut().step_by(2).zip(columns) {
            fill(row, &found, 1);
        }
    }
    control.go_on().map(|()| proposals)
}

/// Whether many ports are proposed by no other, as happens where cities have tolls.
pub fn lead_to_hubs(proposals: &[Proposals]) -> bool {
    let mut is_shunned = vec![true; proposals.len()];
    for &other in proposals
        .as_flattened()
        .iter()
        .filter(|&&other| other != NONE)
    {
        is_shunned[other as usize] = false;
    }
    10 * is_shunned.iter().filter(|&&shunned| shunned).count() > proposals.len()
}

fn proposes(proposals: &[Proposals], a: u32, b: u32) -> bool {
    (proposals[a as usize].iter()).fold(false, |found, &other| found | (other == b))
}

/// Every proposed edge once; for points, also the shortcuts, which no point proposes.
pub fn proposed_edges(
    ports: &Ports,
    proposals: &[Proposals],
    of_points: bool,
    control: &Control,
) -> Option<Vec<Edge>> {
    let costs = ports.costs();
    let lists = Lists::made(proposals.len(), 300, control, |(): &mut (), port, edges| {
        let others = &proposals[port as usize];
        let (mut new, mut count) = ([NONE; PROPOSALS], 0);
        for &other in others.iter().take_while(|&&other| other != NONE) {
            new[count] = other;
            count += usize::from((port < other) | !proposes(proposals, other, port));
        }
        edges.extend(new[..count].iter().map(|&other| ports.edge(port, other)));
        if of_points {
            let special = costs.shortcuts(port).cities().filter(|&other| {
                other > port
                    && !proposes(proposals, port, other)
                    && !proposes(proposals, other, port)
            });
            edges.extend(special.map(|other| ports.edge(port, other)));
        }
    });
    lists.map(Lists::into_items)
}

/// Adds the edges of a tour of nodes, so that the sparse graph holds a tour and the ascent cannot
/// run away.
pub fn add_tour(
    ports: &Ports,
    proposals: &[Proposals],
    of_points: bool,
    tour: &[u32],
    edges: &mut Vec<Edge>,
) {
    let is_listed = |&(a, b): &(u32, u32)| {
        proposes(proposals, a, b)
            || proposes(proposals, b, a)
            || (of_points && ports.costs().shortcuts(a).contains(b))
    };
    let along = ports.along(tour);
    let missing = crate::edges(&along).filter(|edge| !is_listed(edge));
    edges.extend(missing.map(|(a, b)| ports.edge(a, b)));
}

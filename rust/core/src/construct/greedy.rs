//! Greedy tours.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::paths::Paths;
use crate::spatial::Unvisited;
use crate::{Control, Costs, NONE, Neighbours};

/// Up to here, stringing the paths together is as good as joining them greedily.
const FEW_CITIES: usize = 64;

/// Takes the cheapest edge that still fits a tour, again and again; ties go by index.
///
/// Every loose end keeps its cheapest fitting edge on offer, so no list of all edges is needed.
pub fn greedy_edge(costs: &Costs, neighbours: &Neighbours, control: &Control) -> Vec<u32> {
    let paths = Paths::new(costs.len(), costs.is_symmetric());
    join_greedily(costs, paths, |city| neighbours.of(city), control)
}

fn join_greedily<'a>(
    costs: &Costs,
    mut paths: Paths,
    neighbours: impl Fn(u32) -> &'a [u32],
    control: &Control,
) -> Vec<u32> {
    let cities = 0..costs.len() as u32;
    let entries = cities.clone().filter(|&city| paths.can_enter(city));
    let mut open = Unvisited::new(costs, entries.collect(), control);
    let cheapest = |from: u32, paths: &Paths, open: &Unvisited| {
        let listed = neighbours(from)
            .iter()
            .copied()
            .find(|&to| paths.fits(from, to));
        let to = listed.unwrap_or_else(|| open.nearest_but(from, paths.far_end(from), control));
        (to != NONE).then(|| Reverse((costs.get(from, to), from, to)))
    };
    let mut offers: BinaryHeap<_> = cities
        .filter(|&city| paths.can_leave(city))
        .filter_map(|from| cheapest(from, &paths, &open))
        .collect();
    for turn in 1usize.. {
        let Some(Reverse((_, from, to))) = offers.pop() else {
            break;
        };
        if turn.is_multiple_of(64) && control.stopped() {
            break;
        }
        if paths.add(from, to) {
            [from, to]
                .into_iter()
                .filter(|&city| !paths.can_enter(city))
                .for_each(|city| open.remove(city));
        }
        if paths.can_leave(from) {
            offers.extend(cheapest(from, &paths, &open));
        }
    }
    paths.into_tour(costs, control)
}

/// A tour that takes each of `edges` that fits, and whatever it then lacks.
pub fn greedy_in_order(
    costs: &Costs,
    edges: impl Iterator<Item = (u32, u32)>,
    control: &Control,
) -> Vec<u32> {
    greedy_in_turns(
        costs,
        edges,
        std::iter::empty::<std::iter::Empty<_>>(),
        control,
    )
}

/// Like [`greedy_in_order`], but then each of `turns` adds the first of its edges that fits.
pub fn greedy_in_turns<E: Iterator<Item = (u32, u32)>>(
    costs: &Costs,
    edges: impl Iterator<Item = (u32, u32)>,
    turns: impl Iterator<Item = E>,
    control: &Control,
) -> Vec<u32> {
    let mut paths = Paths::new(costs.len(), costs.is_symmetric());
    for (from, to) in edges {
        paths.add(from, to);
    }
    for mut edges in turns {
        edges.any(|(from, to)| paths.add(from, to));
    }
    if costs.points().is_some() && costs.len() > FEW_CITIES {
        return join_greedily(costs, paths, |_| &[], control);
    }
    paths.into_tour(costs, control)
}

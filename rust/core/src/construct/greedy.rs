//! Greedy tours.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::paths::Paths;
use crate::spatial::Unvisited;
use crate::{Control, Costs, NONE, Neighbours};

/// Takes the cheapest edge that still fits a tour, again and again; ties go by index.
///
/// Every loose end keeps its cheapest fitting edge on offer, so no list of all edges is needed.
pub fn greedy_edge(costs: &Costs, neighbours: &Neighbours, control: &Control) -> Vec<u32> {
    let len = costs.len();
    let mut paths = Paths::new(len, costs.is_symmetric());
    let mut open = Unvisited::new(costs, (0..len as u32).collect(), control);
    let cheapest = |from: u32, paths: &Paths, open: &Unvisited| {
        let listed = neighbours
            .of(from)
            .iter()
            .copied()
            .find(|&to| paths.fits(from, to));
        let to = listed.unwrap_or_else(|| open.nearest_but(from, paths.far_end(from), control));
        (to != NONE).then(|| Reverse((costs.get(from, to), from, to)))
    };
    let mut offers: BinaryHeap<_> = (0..len as u32)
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

/// A tour for which each of `turns` adds the first of its edges that fits.
///
/// It needs no sorting, and another order of turns gives another tour.
pub fn greedy_in_turns<E: Iterator<Item = (u32, u32)>>(
    costs: &Costs,
    turns: impl Iterator<Item = E>,
    control: &Control,
) -> Vec<u32> {
    let mut paths = Paths::new(costs.len(), costs.is_symmetric());
    for mut edges in turns {
        edges.any(|(from, to)| paths.add(from, to));
    }
    paths.into_tour(costs, control)
}

//! Or-opt moves: a path of up to three cities goes elsewhere in the tour.

use super::local_search::{Look, Moves};
use super::priced_tour::{Move, PricedTour};
use crate::Costs;

const LONGEST_PATH: usize = 3;

/// Moves of a path of up to three cities. With directed costs it keeps its direction.
pub struct OrOpt;

impl Moves for OrOpt {
    /// In an improving move, the edge out of the path costs less than lifting the path frees, or the
    /// edge into it costs less than the gap that it fills. Either may be the edge out of `city`.
    fn improve_at(look: &mut Look, tour: &mut PricedTour, city: u32) -> Option<i64> {
        let costs = look.costs;
        let directions = &[true, false][..1 + usize::from(costs.is_symmetric())];
        let longest = LONGEST_PATH.min(costs.len().saturating_sub(2));
        let shapes = || {
            (directions.iter())
                .flat_map(|&forwards| (1..=longest).map(move |size| (size, forwards)))
        };
        let leaving = shapes().find_map(|(size, forwards)| {
            let entry = walk(tour, city, size - 1, !forwards);
            let path = Path::new(costs, tour, [entry, city], forwards);
            look.find(city, path.freed, |(_, near)| {
                path.behind(costs, tour, tour.previous(near))
            })
        });
        let (gain, (path, behind)) = leaving.or_else(|| {
            look.find(city, costs.get(city, tour.next(city)), |(_, near)| {
                shapes().find_map(|(size, forwards)| {
                    let exit = walk(tour, near, size - 1, forwards);
                    Path::new(costs, tour, [near, exit], forwards).behind(costs, tour, city)
                })
            })
        })?;
        let Path { first, last, .. } = path;
        let (before, after) = (tour.previous(first), tour.next(last));
        look.again_at([before, first, last, after, behind, tour.next(behind)]);
        tour.make(Move::Insert {
            first,
            last,
            behind,
        });
        if !path.forwards {
            tour.make(Move::Reverse(first, last));
        }
        Some(gain)
    }
}

fn walk(tour: &PricedTour, city: u32, steps: usize, forwards: bool) -> u32 {
    (0..steps).fold(city, |city, _| tour.step(city, forwards))
}

/// A path to move, with its ends in the tour's order.
#[derive(Clone, Copy)]
struct Path {
    first: u32,
    last: u32,
    /// Whether it keeps its direction.
    forwards: bool,
    /// How much shorter the tour is without the two edges at its ends, once the gap is closed.
    freed: i64,
}

impl Path {
    /// The path that will be driven from `entry` to `exit`.
    #[inline]
    fn new(costs: &Costs, tour: &PricedTour, [entry, exit]: [u32; 2], forwards: bool) -> Self {
        let (first, last) = if forwards {
            (entry, exit)
        } else {
            (exit, entry)
        };
        let (before, after) = (tour.previous(first), tour.next(last));
        Self {
            first,
            last,
            forwards,
            freed: costs.get(before, first) + costs.get(last, after) - costs.get(before, after),
        }
    }

    /// The gain of putting it behind a city, if there is one.
    #[inline]
    fn behind(self, costs: &Costs, tour: &PricedTour, city: u32) -> Option<(i64, (Self, u32))> {
        let (Self { first, last, .. }, beyond) = (self, tour.next(city));
        let (entry, exit) = if self.forwards {
            (first, last)
        } else {
            (last, first)
        };
        let gain =
            self.freed + costs.get(city, beyond) - costs.get(city, entry) - costs.get(exit, beyond);
        let is_elsewhere = || beyond != first && tour.steps(first, city) > tour.steps(first, last);
        (gain > 0 && is_elsewhere()).then_some((gain, (self, city)))
    }
}

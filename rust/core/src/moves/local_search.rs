//! First-improvement descent, which tries near cities first.

use super::priced_tour::PricedTour;
use crate::spatial::cheapest::{self, Edge};
use crate::support::queue::Queue;
use crate::{Control, Costs, Neighbours, edges};

/// A kind of move.
pub trait Moves {
    /// Makes one improving move at `city` if there is one, queues the cities to look at again, and
    /// returns the gain.
    fn improve_at(look: &mut Look, tour: &mut PricedTour, city: u32) -> Option<i64>;

    /// Queues every city.
    fn queue_all(tour: &PricedTour, queue: &mut Queue) {
        tour.order().iter().for_each(|&city| queue.push(city));
    }
}

/// What the search for a move at one city works with.
pub struct Look<'a> {
    pub(crate) costs: &'a Costs,
    pub(crate) neighbours: &'a Neighbours,
    pub(crate) queue: &'a mut Queue,
}

impl Look<'_> {
    /// Finds a gainful move among those that `attempt` makes of the edges out of `city` that cost
    /// less than `limit`: the first in the neighbour list, or else the best beyond it.
    #[inline]
    pub(crate) fn find<T>(
        &mut self,
        city: u32,
        limit: i64,
        mut attempt: impl FnMut(Edge) -> Option<(i64, T)>,
    ) -> Option<(i64, T)> {
        let mut last_listed = (i64::MIN, 0);
        for &near in self.neighbours.of(city) {
            last_listed = (self.costs.get(city, near), near);
            if last_listed.0 >= limit {
                return None;
            }
            if let found @ Some(_) = attempt(last_listed) {
                return found;
            }
        }
        self.find_beyond(city, last_listed, limit, attempt)
    }

    #[inline(never)]
    fn find_beyond<T>(
        &mut self,
        city: u32,
        last_listed: Edge,
        limit: i64,
        mut attempt: impl FnMut(Edge) -> Option<(i64, T)>,
    ) -> Option<(i64, T)> {
        self.queue.poll_soon();
        let (bar, mut best, mut found) = ((limit, 0), (0, 0), None);
        cheapest::search(self.costs, self.neighbours.index(), city, bar, |edge| {
            if edge > last_listed
                && let Some((gain, change)) = attempt(edge)
                && (-gain, edge.1) < best
            {
                (best, found) = ((-gain, edge.1), Some((gain, change)));
            }
            bar
        });
        found
    }

    /// Queues cities whose edges have changed.
    pub(crate) fn again_at(&mut self, cities: impl IntoIterator<Item = u32>) {
        cities.into_iter().for_each(|city| self.queue.push(city));
    }
}

/// Scratch space for descents.
#[derive(Default)]
pub struct LocalSearch {
    /// Each city's successor in the parent.
    successors: Vec<u32>,
    queue: Queue,
}

impl LocalSearch {
    /// Improves `tour` until no city has an improving move.
    ///
    /// Given a `parent`, it looks only at cities on edges the parent lacks and at those its own
    /// moves touch. That is much quicker, and can miss a move that a distant reversal opened up.
    pub fn run<M: Moves>(
        &mut self,
        costs: &Costs,
        neighbours: &Neighbours,
        tour: &mut [u32],
        parent: Option<&[u32]>,
        control: &Control,
    ) {
        self.queue.reset(tour.len());
        if let Some(parent) = parent {
            self.queue_changes(tour, parent, costs.is_symmetric());
        }
        let mut tour = PricedTour::new(costs, tour);
        let mut expected = cfg!(debug_assertions).then(|| costs.tour_length(tour.order()));
        loop {
            if parent.is_none() {
                M::queue_all(&tour, &mut self.queue);
            }
            let mut improved = false;
            while let Some(city) = self.queue.next(control) {
                let mut look = Look {
                    costs,
                    neighbours,
                    queue: &mut self.queue,
                };
                if let Some(gain) = M::improve_at(&mut look, &mut tour, city) {
                    improved = true;
                    expected = expected.map(|length| length - gain);
                    debug_assert_eq!(expected, Some(costs.tour_length(tour.order())));
                }
            }
            if !improved || parent.is_some() || control.gave_up() {
                break;
            }
        }
    }

    fn queue_changes(&mut self, tour: &[u32], parent: &[u32], symmetric: bool) {
        self.successors.resize(parent.len(), 0);
        edges(parent).for_each(|(city, next)| self.successors[city as usize] = next);
        for (previous, city) in edges(tour) {
            let shared = self.successors[previous as usize] == city
                || (symmetric && self.successors[city as usize] == previous);
            if !shared {
                self.queue.push(previous);
                self.queue.push(city);
            }
        }
    }
}

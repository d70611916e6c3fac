//! First-improvement descent over neighbour lists.

use super::priced_tour::PricedTour;
use crate::support::queue::Queue;
use crate::{Control, Costs, Neighbours, edges};

/// A kind of move.
pub trait Moves {
    /// Makes one improving move at `city` if there is one, queues the cities to look at again, and
    /// returns the gain.
    fn improve_at(
        costs: &Costs,
        tour: &mut PricedTour,
        city: u32,
        neighbours: &[u32],
        queue: &mut Queue,
    ) -> Option<i64>;

    /// Queues every city.
    fn queue_all(tour: &PricedTour, queue: &mut Queue) {
        tour.order().iter().for_each(|&city| queue.push(city));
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
                if let Some(gain) =
                    M::improve_at(costs, &mut tour, city, neighbours.of(city), &mut self.queue)
                {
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

//! First-improvement descent over neighbour lists, with a queue of cities worth a look.

use std::collections::VecDeque;

use super::{or_opt, two_opt};
use crate::moves::route::Route;
use crate::{Control, Costs, Neighbours, edges};

const LOOKS_PER_POLL: usize = 32;

/// The kind of move a descent makes.
#[derive(Clone, Copy)]
pub enum Moves {
    /// Reverse a path.
    TwoOpt,
    /// Move a path of up to three cities.
    OrOpt,
}

/// A move that has been made.
pub(super) struct Improvement {
    pub gain: i64,
    /// The ends of the changed edges, with repeats.
    pub touched: [u32; 6],
}

/// Scratch space for descents.
#[derive(Default)]
pub struct Descent {
    /// Each city's successor in the parent.
    successors: Vec<u32>,
    queue: VecDeque<u32>,
    queued: Vec<bool>,
}

impl Descent {
    /// Improves `tour` until no city has an improving move.
    ///
    /// Given a `parent`, it looks only at cities on edges the parent lacks and at those its own
    /// moves touch. That is much quicker, and can miss a move that a distant reversal opened up.
    pub fn run(
        &mut self,
        moves: Moves,
        costs: &Costs,
        neighbours: &Neighbours,
        tour: &mut [u32],
        parent: Option<&[u32]>,
        control: &Control,
    ) {
        self.queue.clear();
        self.queued.clear();
        self.queued.resize(tour.len(), false);
        if let Some(parent) = parent {
            self.queue_changes(tour, parent, costs.is_symmetric());
        }
        let mut route = Route::new(costs, tour);
        loop {
            if parent.is_none() {
                route.order().iter().for_each(|&city| self.enqueue(city));
            }
            let improved = self.drain(moves, costs, &mut route, neighbours, control);
            if !improved || parent.is_some() {
                break;
            }
        }
    }

    fn enqueue(&mut self, city: u32) {
        if !std::mem::replace(&mut self.queued[city as usize], true) {
            self.queue.push_back(city);
        }
    }

    fn queue_changes(&mut self, tour: &[u32], parent: &[u32], symmetric: bool) {
        self.successors.resize(parent.len(), 0);
        edges(parent).for_each(|(city, next)| self.successors[city as usize] = next);
        for (previous, city) in edges(tour) {
            let shared = self.successors[previous as usize] == city
                || (symmetric && self.successors[city as usize] == previous);
            if !shared {
                self.enqueue(previous);
                self.enqueue(city);
            }
        }
    }

    /// Works the queue off, and tells whether that improved the tour.
    fn drain(
        &mut self,
        moves: Moves,
        costs: &Costs,
        route: &mut Route,
        neighbours: &Neighbours,
        control: &Control,
    ) -> bool {
        let improve_at = match moves {
            Moves::TwoOpt => two_opt::improve_at,
            Moves::OrOpt => or_opt::improve_at,
        };
        let mut expected = cfg!(debug_assertions).then(|| costs.tour_length(route.order()));
        let mut improved = false;
        let mut looks = 0_usize;
        while let Some(city) = self.queue.pop_front() {
            looks += 1;
            if looks.is_multiple_of(LOOKS_PER_POLL) && control.stopped() {
                return false;
            }
            self.queued[city as usize] = false;
            if let Some(made) = improve_at(costs, route, city, neighbours.of(city)) {
                improved = true;
                made.touched.into_iter().for_each(|city| self.enqueue(city));
                expected = expected.map(|length| length - made.gain);
                debug_assert_eq!(expected, Some(costs.tour_length(route.order())));
            }
        }
        improved
    }
}

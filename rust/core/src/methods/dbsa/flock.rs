//! The birds as the last call left them, so that one that has not moved costs no work.

use crate::{Control, Costs};

/// A tour, with what the kernels derive from it.
#[derive(Default)]
pub struct Bird {
    pub(super) tour: Vec<u32>,
    /// The city before each city, and the city after it.
    pub(super) sides: [Vec<u32>; 2],
    length: i64,
    pub(super) failed_rounds: usize,
    /// Whether no pair in the matrix's top shortens the tour.
    pub(super) is_stuck: bool,
}

impl Bird {
    /// The cities in visiting order.
    pub fn tour(&self) -> &[u32] {
        &self.tour
    }

    /// The tour's length.
    pub fn length(&self) -> i64 {
        self.length
    }

    /// Must follow every change of the tour. `change` is that of its length.
    pub(super) fn note_move(&mut self, change: i64) {
        let [before, after] = &mut self.sides;
        before.resize(self.tour.len(), 0);
        after.resize(self.tour.len(), 0);
        for (tail, head) in crate::edges(&self.tour) {
            (before[head as usize], after[tail as usize]) = (tail, head);
        }
        self.length += change;
        (self.failed_rounds, self.is_stuck) = (0, false);
    }
}

/// Makes `birds` hold `tours`, and keeps what is known of those that are the same.
pub fn adopt(birds: &mut Vec<Bird>, costs: &Costs, tours: &[u32], control: &Control) {
    let cities = costs.len();
    birds.resize_with(tours.len() / cities, Bird::default);
    control.for_each(
        birds.iter_mut().zip(tours.chunks_exact(cities)),
        5 * cities,
        || (),
        |(), (bird, tour)| {
            if bird.tour != tour {
                tour.clone_into(&mut bird.tour);
                bird.note_move(costs.tour_length(tour) - bird.length);
            }
        },
    );
}

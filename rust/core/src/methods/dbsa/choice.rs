//! Lines 3 to 6 of the bird swarm's Algorithm 3: the cheapest of reverse, swap and insert.

use std::hint::select_unpredictable as select;

use crate::moves::priced_tour::{Move, PricedTour};

/// The price of a move that is impossible or changes nothing.
pub(super) const NO_MOVE: i64 = i64::MAX;

/// The cities of one round: `other..=last` is the path that insert moves behind `city`.
#[derive(Clone, Copy)]
pub(super) struct Draw {
    pub city: u32,
    pub other: u32,
    pub last: u32,
    /// Whether reverse and swap act on the city after `city`.
    pub linking: bool,
}

impl Draw {
    /// Reverse, swap and insert.
    #[inline(always)]
    pub fn moves(self, tour: &PricedTour) -> [Move; 3] {
        let Self {
            city,
            other,
            last,
            linking,
        } = self;
        let pivot = if linking { tour.next(city) } else { city };
        let insert = Move::Insert {
            first: other,
            last,
            behind: city,
        };
        [
            Move::Reverse(pivot, other),
            Move::Swap(pivot, other),
            insert,
        ]
    }

    /// The lowest price, and the first of [`Self::moves`] that has it.
    #[inline(always)]
    pub fn cheapest(self, tour: &mut PricedTour) -> (i64, usize) {
        let [reverse, swap, insert] = self.moves(tour);
        let prices = [tour.price(reverse), tour.price(swap), tour.price(insert)];
        least(prices.map(|price| price.unwrap_or(NO_MOVE)))
    }

    /// The same for symmetric costs and a path of one city.
    ///
    /// The three moves share their costs. A third of all draws are neighbours on the tour, so no
    /// branch tells those cases apart.
    #[inline(always)]
    pub fn cheapest_of_pair(
        self,
        tour: &PricedTour,
        cost: impl Fn(u32, u32) -> i64,
    ) -> (i64, usize) {
        let Self { city, other, .. } = self;
        let (beyond, left, right) = (tour.next(city), tour.previous(other), tour.next(other));
        let (joined, parted) = (cost(city, other), cost(city, beyond));
        let (to_left, to_right, to_beyond) =
            (cost(left, other), cost(other, right), cost(other, beyond));
        let (pivot, after, outer, inner) = if self.linking {
            let after = tour.next(beyond);
            (
                beyond,
                after,
                joined - parted,
                cost(other, after) - cost(beyond, after),
            )
        } else {
            let before = tour.previous(city);
            (
                city,
                beyond,
                cost(before, other) - cost(before, city),
                to_beyond - parted,
            )
        };
        let outer = select(right == pivot, 0, outer + cost(pivot, right) - to_right);
        let inner = select(after == other, 0, inner + cost(left, pivot) - to_left);
        let insert = cost(left, right) + joined + to_beyond - to_left - to_right - parted;
        let (price, choice) = least([
            select((pivot == other) | (pivot == right), NO_MOVE, outer),
            select(pivot == other, NO_MOVE, outer + inner),
            select(city == left, NO_MOVE, insert),
        ]);
        // Reversing all cities but one leaves the same tour.
        let is_idle = (choice == 0) & (tour.next(right) == pivot);
        (select(is_idle, NO_MOVE, price), choice)
    }
}

#[inline(always)]
fn least([reverse, swap, insert]: [i64; 3]) -> (i64, usize) {
    let best = select(swap < reverse, (swap, 1), (reverse, 0));
    select(insert < best.0, (insert, 2), best)
}

//! How much shorter a mutation at two positions would make a tour.

use super::priced_tour::{Move, PricedTour};

/// The gain of reversing the stretch between the positions, both included.
pub fn of_reversal(tour: &mut PricedTour, (i, j): (usize, usize)) -> i64 {
    let (low, high, order) = (i.min(j), i.max(j), tour.order());
    // Reversing all cities gives the same cycle as reversing all but one.
    let low = low.max((high + 2).saturating_sub(order.len())).min(high);
    gain(tour, Move::Reverse(order[low], order[high]))
}

/// The gain of moving the city at the first position to the second.
pub fn of_insertion(tour: &mut PricedTour, (from, to): (usize, usize)) -> i64 {
    let (city, other) = (tour.order()[from], tour.order()[to]);
    let change = Move::Insert {
        first: city,
        last: city,
        behind: if to < from {
            tour.previous(other)
        } else {
            other
        },
    };
    gain(tour, change)
}

/// The gain of exchanging the cities at the positions.
pub fn of_exchange(tour: &mut PricedTour, (i, j): (usize, usize)) -> i64 {
    gain(tour, Move::Swap(tour.order()[i], tour.order()[j]))
}

fn gain(tour: &mut PricedTour, change: Move) -> i64 {
    match tour.order().len() {
        ..3 => 0,
        _ => -tour.price(change).unwrap_or(0),
    }
}

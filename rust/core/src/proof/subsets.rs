//! The Bellman-Held-Karp dynamic programme over subsets.

use crate::{Control, Costs};

/// The most cities that [`shortest_tour`] takes; its table then holds 350 MB.
pub const MOST_CITIES: usize = 22;

/// An optimal tour, or `None` if stopped.
pub fn shortest_tour(costs: &Costs, control: &Control) -> Option<Vec<u32>> {
    assert!(costs.len() <= MOST_CITIES);
    // The tour starts at the last city, so the subsets range over the others.
    let others = costs.len() - 1;
    let home = others as u32;
    let members = |mut set: usize| {
        std::iter::from_fn(move || {
            let city = (set != 0).then(|| set.trailing_zeros())?;
            set &= set - 1;
            Some(city)
        })
    };
    // `shortest[set * others + last]`: from home through all of `set`, ending at `last`.
    let mut shortest = vec![0i64; others << others];
    let best_way_to = |shortest: &[i64], set: usize, city: u32| {
        let via = |last: u32| {
            (
                shortest[set * others + last as usize] + costs.get(last, city),
                last,
            )
        };
        members(set)
            .map(via)
            .min()
            .unwrap_or((costs.get(home, city), home))
    };
    for set in 1..1usize << others {
        if set % 1024 == 0 && control.stopped() {
            return None;
        }
        for last in members(set) {
            shortest[set * others + last as usize] =
                best_way_to(&shortest, set ^ (1 << last), last).0;
        }
    }
    let mut tour = vec![home];
    let mut set = (1usize << others) - 1;
    while set != 0 {
        let (_, last) = best_way_to(&shortest, set, tour[tour.len() - 1]);
        tour.push(last);
        set ^= 1 << last;
    }
    tour.reverse();
    Some(tour)
}

//! Tour construction by ants.

use crate::{Control, Costs, Neighbours, Random};

/// Fills `tour` with one ant's walk from a random city. If stopped, it leaves the tour incomplete.
///
/// An ant picks among the unvisited neighbours in proportion to `appeal`, which has one row per
/// city in the order of its neighbours. When none is left, it goes to the nearest unvisited city.
pub fn walk_ant(
    costs: &Costs,
    neighbours: &Neighbours,
    appeal: &[f64],
    tour: &mut [u32],
    mut random: Random,
    control: &Control,
) {
    let (cities, width) = (costs.len(), neighbours.width());
    let mut wheel = vec![0.0; width];
    // The tour's tail holds the unvisited cities, and `place` says where each city is.
    let mut place: Vec<u32> = (0..cities as u32).collect();
    tour.copy_from_slice(&place);
    let mut city = random.below(cities) as u32;
    for step in 0..cities {
        let from = place[city as usize];
        place[tour[step] as usize] = from;
        place[city as usize] = step as u32;
        tour.swap(step, from as usize);

        let row = neighbours.of(city);
        let weights = &appeal[city as usize * width..][..width];
        let mut total = 0.0;
        for ((edge, &other), &weight) in wheel.iter_mut().zip(row).zip(weights) {
            total += weight * f64::from(u8::from(place[other as usize] > step as u32));
            *edge = total;
        }
        let ball = random.unit() * total;
        if let Some(slot) = wheel.iter().position(|&edge| edge > ball) {
            city = row[slot];
        } else if control.stopped() {
            return;
        } else {
            let unvisited = tour[step + 1..].iter().copied();
            city = unvisited
                .min_by_key(|&other| (costs.get(city, other), other))
                .unwrap_or(0);
        }
    }
}

//! Crossovers that make no cuts: each writes one child of two parents.

use crate::support::links::links_of;
use crate::{NONE, Random};

/// CX (Oliver, Smith and Holland 1987): the cycles of positions come from the parents in turn.
pub fn cycle([first, second]: [&[u32]; 2], child: &mut [u32]) {
    let mut positions = vec![0; first.len()];
    (first.iter().enumerate()).for_each(|(position, &city)| positions[city as usize] = position);
    child.fill(NONE);
    let mut parents = [first, second];
    for start in 0..child.len() {
        if child[start] == NONE {
            let mut position = start;
            while child[position] == NONE {
                child[position] = parents[0][position];
                position = positions[second[position] as usize];
            }
            parents.reverse();
        }
    }
}

/// POS (Syswerda 1991): each city of `first` stays in place with the chance of a half, and the
/// others come in `second`'s order.
pub fn position_based([first, second]: [&[u32]; 2], random: &mut Random, child: &mut [u32]) {
    let mut stays = vec![false; first.len()];
    (first.iter()).for_each(|&city| stays[city as usize] = random.below(2) == 0);
    child.copy_from_slice(first);
    let free = child.iter_mut().filter(|city| !stays[**city as usize]);
    let others = second.iter().filter(|&&city| !stays[city as usize]);
    free.zip(others).for_each(|(slot, &city)| *slot = city);
}

/// ERX (Whitley, Starkweather and Fuquay 1989): from `first`'s first city, always on to the
/// unvisited neighbour in either parent that has the fewest such neighbours itself.
///
/// Ties and dead ends are settled at random.
pub fn edge_recombination(parents: [&[u32]; 2], random: &mut Random, child: &mut [u32]) {
    let [first, second] = parents.map(links_of);
    let mut beside: Vec<[u32; 4]> = (first.iter().zip(&second))
        .map(|(&[a, b], &[c, d])| {
            let mut cities = [a, b, c, d];
            cities.sort_unstable();
            let is_repeat = |at: usize| at > 0 && cities[at - 1] == cities[at];
            std::array::from_fn(|at| if is_repeat(at) { NONE } else { cities[at] })
        })
        .collect();
    let mut unvisited: Vec<u32> = (0..child.len() as u32).collect();
    let mut places: Vec<usize> = (0..child.len()).collect();
    let (mut city, mut options) = (parents[0][0], Vec::new());
    for slot in child {
        *slot = city;
        let place = places[city as usize];
        places[unvisited[unvisited.len() - 1] as usize] = place;
        unvisited.swap_remove(place);
        options.clear();
        options.extend(beside[city as usize].iter().filter(|&&near| near != NONE));
        for &near in &options {
            let entries = beside[near as usize].iter_mut();
            (entries.filter(|entry| **entry == city)).for_each(|entry| *entry = NONE);
        }
        let degree = |near: &u32| {
            beside[*near as usize]
                .iter()
                .filter(|&&e| e != NONE)
                .count()
        };
        let fewest = options.iter().map(degree).min();
        options.retain(|near| Some(degree(near)) == fewest);
        let choices = if options.is_empty() {
            &unvisited
        } else {
            &options
        };
        city = (choices.get(random.below(choices.len())).copied()).unwrap_or(NONE);
    }
}

//! Random keys: one real number per city, the tour being the cities by rising key.

use crate::Random;

/// An integer that sorts as the key does, and faster. Adding zero makes -0.0 equal to 0.0.
fn rank(key: f64) -> i64 {
    let bits = (key + 0.0).to_bits() as i64;
    bits ^ ((bits >> 63) & i64::MAX)
}

/// Sorts the cities of `tour` by key. Cities with equal keys stay in the order they had.
pub fn decode(keys: &[f64], tour: &mut [u32], scratch: &mut Vec<(i64, u32)>) {
    scratch.clear();
    scratch.extend(tour.iter().map(|&city| (rank(keys[city as usize]), city)));
    scratch.sort_by_key(|entry| entry.0);
    for (slot, entry) in tour.iter_mut().zip(scratch) {
        *slot = entry.1;
    }
}

/// Deals the values of `keys` out again so that they rise along `tour`.
pub fn encode(tour: &[u32], keys: &mut [f64], scratch: &mut Vec<f64>) {
    // Gathered along the tour, the keys of a slightly changed tour are almost sorted already.
    scratch.clear();
    scratch.extend(tour.iter().map(|&city| keys[city as usize]));
    scratch.sort_by_key(|&key| rank(key));
    for (&city, &key) in tour.iter().zip(scratch.iter()) {
        keys[city as usize] = key;
    }
}

/// Replaces each key outside `[-bound, bound]`, or not a number, by a uniform draw from inside.
pub fn redraw_outside(keys: &mut [f64], bound: f64, random: &mut Random) {
    for key in keys
        .iter_mut()
        .filter(|key| !(-bound..=bound).contains(&**key))
    {
        *key = bound * (2.0 * random.unit() - 1.0);
    }
}

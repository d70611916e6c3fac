//! Random keys: one real number per city, the tour being the cities by rising key.

use crate::Random;

/// Maps a float's bits to an integer that sorts as the float does, and back again.
#[inline(always)]
fn sortable(bits: i64) -> i64 {
    bits ^ ((bits >> 63) & i64::MAX)
}

/// An integer that sorts as the key does, and faster. Adding zero makes -0.0 equal to 0.0.
#[inline(always)]
fn rank(key: f64) -> i64 {
    sortable((key + 0.0).to_bits() as i64)
}

/// Sorts the cities of `tour` by key. Cities with equal keys stay in the order they had.
pub fn decode(keys: &[f64], tour: &mut [u32], scratch: &mut Vec<i64>) {
    // Plain integers sort fastest, so a city's position takes the place of its key's last bits.
    let mask = tour.len().next_power_of_two() as i64 - 1;
    scratch.resize(tour.len(), 0);
    for (position, &city) in tour.iter().enumerate() {
        scratch[position] = rank(keys[city as usize]) & !mask | position as i64;
    }
    scratch.sort_unstable();
    for entry in scratch.iter_mut() {
        *entry = *entry & !mask | i64::from(tour[(*entry & mask) as usize]);
    }
    for run in scratch.chunk_by_mut(|a, b| a & !mask == b & !mask) {
        if run.len() > 1 {
            run.sort_by_key(|entry| rank(keys[(entry & mask) as usize]));
        }
    }
    for (slot, entry) in tour.iter_mut().zip(scratch) {
        *slot = (*entry & mask) as u32;
    }
}

/// Deals the values of `keys` out again so that they rise along `tour`.
pub fn encode(tour: &[u32], keys: &mut [f64], scratch: &mut Vec<i64>) {
    scratch.clear();
    scratch.extend(tour.iter().map(|&city| rank(keys[city as usize])));
    scratch.sort_unstable();
    for (&city, &rank) in tour.iter().zip(scratch.iter()) {
        keys[city as usize] = f64::from_bits(sortable(rank) as u64);
    }
}

/// Replaces each key outside `[-bound, bound]`, or not a number, by a uniform draw from inside.
pub fn redraw_outside(keys: &mut [f64], bound: f64, random: &mut Random) {
    // Which keys are outside cannot be predicted, so a mask stands in for a branch on each.
    for keys in keys.chunks_mut(u64::BITS as usize) {
        let inside = keys.iter().rev().map(|key| key.abs() <= bound);
        let mut outside = inside.fold(0, |mask, inside| mask << 1 | u64::from(!inside));
        while outside != 0 {
            keys[outside.trailing_zeros() as usize] = bound * (2.0 * random.unit() - 1.0);
            outside &= outside - 1;
        }
    }
}

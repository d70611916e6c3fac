//! The choice of parents.

use crate::Random;

/// The shortest of `size` members that are drawn with replacement; the first drawn on a tie.
pub fn tournament(lengths: &[i64], size: usize, random: &mut Random) -> usize {
    let entrants = (0..size).map(|_| random.below(lengths.len()));
    entrants.min_by_key(|&member| lengths[member]).unwrap_or(0)
}

/// A member drawn in proportion to its weight, or uniformly if there is no weight at all.
///
/// `wheel` holds the running totals of the weights.
pub fn roulette(wheel: &[f64], random: &mut Random) -> usize {
    let total = wheel[wheel.len() - 1];
    if total == 0.0 {
        return random.below(wheel.len());
    }
    let ball = random.unit() * total;
    // Rounding can put the ball on the wheel's very end.
    wheel.partition_point(|&edge| edge <= ball && edge < total)
}

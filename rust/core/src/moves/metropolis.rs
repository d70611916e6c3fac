//! The acceptance of random moves.

use crate::Random;

/// Moves tried between two looks at the stop flag.
pub const MOVES_PER_POLL: usize = 256;

/// The Metropolis rule. At temperature 0 only a shorter tour passes.
#[inline]
pub fn accepts(change: i64, temperature: f64, random: &mut Random) -> bool {
    // Beyond this many temperatures the chance is under one in a million: save the exponential.
    const HOPELESS: f64 = 14.0;
    let rise = change as f64;
    change < 0 || (rise < HOPELESS * temperature && random.unit() < (-rise / temperature).exp())
}

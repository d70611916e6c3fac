//! The acceptance of random moves.

use crate::Random;

/// Moves tried between two looks at the stop flag.
pub const MOVES_PER_POLL: usize = 256;

/// Beyond this many temperatures the chance is under one in a million, and counts as none.
const HOPELESS: f64 = 14.0;

/// The Metropolis rule. At temperature 0 only a shorter tour passes.
#[inline]
pub fn accepts(change: i64, temperature: f64, random: &mut Random) -> bool {
    change < 0
        || ((change as f64) < HOPELESS * temperature && passes(change, temperature, random.unit()))
}

/// The same for a uniform `chance` that is drawn beforehand, and a positive temperature.
#[inline(always)]
pub fn passes(change: i64, temperature: f64, chance: f64) -> bool {
    let rise = change as f64 / temperature;
    // The first terms of the exponential's series settle most refusals, with a single branch.
    let series = 1.0 + rise * (1.0 + rise * (0.5 + rise * (1.0 / 6.0)));
    ((chance * series < 1.0) & (rise < HOPELESS)) && chance < (-rise).exp()
}

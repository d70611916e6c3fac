//! The moves of sparrow search (Wu, Fu, Pei and Dong 2021), each on one sparrow's keys.

use std::f64::consts::TAU;

use crate::Random;
use crate::support::vectors::widest;
use crate::variation::draws::normals;

/// Eq. 5 for a scrounger in the worse half of the flock, whose `rank` counts from 1.
pub fn fly_off(keys: &mut [f64], worst: &[f64], rank: usize, random: &mut Random) {
    let factor = normals(random).next().unwrap_or_default();
    let squared_rank = rank as f64 * rank as f64;
    for (key, worst) in keys.iter_mut().zip(worst) {
        *key = factor * ((worst - *key) / squared_rank).exp();
    }
}

/// Eq. 5 for the other scroungers. A is a row of random signs, so `A⁺` is `Aᵀ / n`.
pub fn follow(keys: &mut [f64], producer: &[f64], random: &mut Random) {
    let signed = |(key, lead): (&f64, &f64)| (key - lead).abs().copysign(random.unit() - 0.5);
    let shift = keys.iter().zip(producer).map(signed).sum::<f64>() / keys.len() as f64;
    for (key, lead) in keys.iter_mut().zip(producer) {
        *key = lead + shift;
    }
}

/// Eq. 9, with `amplitude` as r1.
///
/// The sine and the cosine of a uniform angle have one distribution, so r4 need not be drawn.
pub fn sine_cosine(keys: &mut [f64], best: &[f64], amplitude: f64, random: &mut Random) {
    // Drawing a block ahead lets the arithmetic vectorise.
    const BLOCK: usize = 64;
    let mut draws = [[0.0; 2]; BLOCK];
    for (keys, best) in keys.chunks_mut(BLOCK).zip(best.chunks(BLOCK)) {
        draws[..keys.len()].fill_with(|| [random.unit(), 2.0 * random.unit()]);
        widest(
            #[inline(always)]
            || {
                for ((key, best), [turns, weight]) in keys.iter_mut().zip(best).zip(&draws) {
                    *key += amplitude * sine_of_turns(*turns) * (weight * best - *key).abs();
                }
            },
        );
    }
}

/// The sine of `turns` full turns, from 0 to 1. The library's branches fail on random angles.
#[inline(always)]
fn sine_of_turns(turns: f64) -> f64 {
    let centred = 0.5 - turns;
    let angle = TAU * (0.25 - (0.25 - centred.abs()).abs()).copysign(centred);
    // Taylor's series up to the power 21 is exact to rounding within a quarter turn.
    const TERMS: [f64; 11] = {
        let (mut terms, mut k) = ([1.0; 11], 1);
        while k < terms.len() {
            terms[k] = -terms[k - 1] / (2 * k * (2 * k + 1)) as f64;
            k += 1;
        }
        terms
    };
    angle * (TERMS.iter().rev()).fold(0.0, |sum, term| sum * (angle * angle) + term)
}

/// Eq. 6 for a sparrow that is not the best.
pub fn flee_to_best(keys: &mut [f64], best: &[f64], random: &mut Random) {
    for ((key, best), beta) in keys.iter_mut().zip(best).zip(normals(random)) {
        *key = best + beta * (*key - best).abs();
    }
}

/// Eq. 6 for a sparrow as good as the best; `lead` is its length less the worst length.
pub fn flee_from_worst(keys: &mut [f64], worst: &[f64], lead: f64, random: &mut Random) {
    const DELTA: f64 = 1e-50;
    let factor = random.unit() / (lead + DELTA);
    for (key, worst) in keys.iter_mut().zip(worst) {
        *key += factor * (*key - worst).abs();
    }
}

//! The moves of sparrow search (Wu, Fu, Pei and Dong 2021), each on one sparrow's keys.

use std::f64::consts::TAU;

use crate::Random;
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
    for (key, best) in keys.iter_mut().zip(best) {
        let (angle, weight) = (TAU * random.unit(), 2.0 * random.unit());
        *key += amplitude * angle.sin() * (weight * best - *key).abs();
    }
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

//! The moves of sparrow search. Each returns the new keys of the sparrows that it moves.

use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use tspmeta_core::Random;
use tspmeta_core::methods::ggsc_ssa;

use crate::arrays;
use crate::batch::{Host, Output, RealRows, Rows, same_count};
use crate::context::input_error;

/// Eq. 5, for the sparrows that `ranking` lists after the producers.
#[pyfunction]
fn scrounge<'py>(
    py: Python<'py>,
    host: Host<'py>,
    keys: RealRows<'py>,
    ranking: PyReadonlyArray1<'py, i32>,
    producers: usize,
    leader: usize,
    seed: u64,
) -> Output<'py, f64> {
    let keys = Rows::reals(&keys)?;
    let ranking = arrays::tour(&ranking, keys.count)?;
    if producers > keys.count || leader >= keys.count {
        return Err(input_error("the producers must be part of the flock"));
    }
    let worst = &keys[ranking[keys.count - 1] as usize];
    let mut moved = Rows::zeros(keys.count - producers, keys.width)?;
    host.run(py, |control| {
        moved.update(
            control,
            8,
            || (),
            |(), row, own| {
                let (rank, random) = (producers + row + 1, &mut Random::stream(seed, row));
                own.copy_from_slice(&keys[ranking[rank - 1] as usize]);
                if 2 * rank > keys.count {
                    ggsc_ssa::fly_off(own, worst, rank, random);
                } else {
                    ggsc_ssa::follow(own, &keys[leader], random);
                }
            },
        );
    })?;
    moved.into_array(py)
}

/// Eq. 9.
#[pyfunction]
fn sine_cosine<'py>(
    py: Python<'py>,
    host: Host<'py>,
    keys: RealRows<'py>,
    best: PyReadonlyArray1<'py, f64>,
    amplitude: f64,
    seed: u64,
) -> Output<'py, f64> {
    let (mut keys, best) = (Rows::reals(&keys)?.copied(&host)?, arrays::elements(&best)?);
    same_count(best.len(), keys.width, "keys")?;
    host.run(py, |control| {
        keys.update(
            control,
            25,
            || (),
            |(), row, own| {
                ggsc_ssa::sine_cosine(own, best, amplitude, &mut Random::stream(seed, row))
            },
        );
    })?;
    keys.into_array(py)
}

/// Eq. 6, for the sparrows in `watchers`.
#[pyfunction]
fn flee<'py>(
    py: Python<'py>,
    host: Host<'py>,
    keys: RealRows<'py>,
    lengths: PyReadonlyArray1<'py, i64>,
    watchers: PyReadonlyArray1<'py, i32>,
    seed: u64,
) -> Output<'py, f64> {
    let (keys, lengths) = (Rows::reals(&keys)?, arrays::elements(&lengths)?);
    same_count(lengths.len(), keys.count, "lengths")?;
    let watchers = arrays::cities(&watchers, keys.count)?;
    let best = (0..keys.count).min_by_key(|&row| lengths[row]).unwrap_or(0);
    let worst = (0..keys.count)
        .rev()
        .max_by_key(|&row| lengths[row])
        .unwrap_or(0);
    let mut moved = Rows::zeros(watchers.len(), keys.width)?;
    host.run(py, |control| {
        moved.update(
            control,
            15,
            || (),
            |(), row, own| {
                let (sparrow, random) = (watchers[row] as usize, &mut Random::stream(seed, row));
                own.copy_from_slice(&keys[sparrow]);
                if lengths[sparrow] > lengths[best] {
                    ggsc_ssa::flee_to_best(own, &keys[best], random);
                } else {
                    let lead = lengths[best].saturating_sub(lengths[worst]);
                    ggsc_ssa::flee_from_worst(own, &keys[worst], lead as f64, random);
                }
            },
        );
    })?;
    moved.into_array(py)
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    add_functions!(module: scrounge, sine_cosine, flee)
}

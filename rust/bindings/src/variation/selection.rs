//! The choice of parents.

use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use tspmeta_core::Random;
use tspmeta_core::variation::selection;

use crate::arrays;
use crate::batch::{Host, Rows, require};
use crate::context::input_error;

type Members<'py> = PyResult<Bound<'py, PyArray1<i32>>>;

fn select<'py>(
    py: Python<'py>,
    host: Host<'py>,
    (count, seed): (usize, u64),
    nanoseconds: usize,
    choose: impl Fn(&mut Random) -> usize + Sync,
) -> Members<'py> {
    let mut chosen = Rows::zeros(count, 1)?;
    host.run(py, |control| {
        chosen.update(
            control,
            nanoseconds,
            || (),
            |(), row, member| {
                member[0] = choose(&mut Random::stream(seed, row)) as u32;
            },
        );
    })?;
    Ok(arrays::tour_array(py, chosen.cells))
}

#[pyfunction]
fn tournament_selection<'py>(
    host: Host<'py>,
    lengths: PyReadonlyArray1<'py, i64>,
    count: usize,
    seed: u64,
    size: usize,
) -> Members<'py> {
    let (py, lengths) = (lengths.py(), arrays::elements(&lengths)?);
    require(
        !lengths.is_empty(),
        "a tournament needs at least one length",
    )?;
    select(py, host, (count, seed), 3 * size, |random| {
        selection::tournament(lengths, size, random)
    })
}

#[pyfunction]
fn roulette_selection<'py>(
    host: Host<'py>,
    weights: PyReadonlyArray1<'py, f64>,
    count: usize,
    seed: u64,
) -> Members<'py> {
    let (py, weights) = (weights.py(), arrays::elements(&weights)?);
    if let Some(place) = weights.iter().position(|weight| !(0.0..).contains(weight)) {
        let weight = weights[place];
        return Err(input_error(format!(
            "weight {place} is {weight}, but must be at least 0"
        )));
    }
    let mut total = 0.0;
    let add = |weight: &f64| {
        total += weight;
        total
    };
    let wheel: Vec<f64> = weights.iter().map(add).collect();
    require(
        !wheel.is_empty(),
        "a roulette wheel needs at least one weight",
    )?;
    require(total.is_finite(), "the sum of the weights must be finite")?;
    select(py, host, (count, seed), 20, |random| {
        selection::roulette(&wheel, random)
    })
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    add_functions!(module: tournament_selection, roulette_selection)
}

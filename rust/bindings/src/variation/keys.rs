//! Random keys.

use pyo3::prelude::*;
use tspmeta_core::Random;
use tspmeta_core::variation::keys;

use crate::batch::{Host, IndexRows, Output, RealRows, Rows};

#[pyfunction]
fn decode_keys<'py>(
    py: Python<'py>,
    host: Host<'py>,
    keys: RealRows<'py>,
    ties: Option<IndexRows<'py>>,
) -> Output<'py, i32> {
    let keys = Rows::reals(&keys)?;
    let mut tours = match ties {
        Some(ties) => Rows::matching_tours(&ties, keys.count, keys.width, &host)?,
        None => Rows {
            cells: (0..keys.width as u32)
                .collect::<Vec<_>>()
                .repeat(keys.count),
            count: keys.count,
            width: keys.width,
        },
    };
    host.run(py, |control| {
        tours.update(control, 20, Vec::new, |scratch, row, tour| {
            keys::decode(&keys[row], tour, scratch)
        });
    })?;
    tours.into_indices(py)
}

#[pyfunction]
fn encode_keys<'py>(
    py: Python<'py>,
    host: Host<'py>,
    tours: IndexRows<'py>,
    keys: RealRows<'py>,
) -> Output<'py, f64> {
    let mut keys = Rows::reals(&keys)?.copied(&host)?;
    let tours = Rows::matching_tours(&tours, keys.count, keys.width, &host)?;
    host.run(py, |control| {
        keys.update(control, 15, Vec::new, |scratch, row, keys| {
            keys::encode(&tours[row], keys, scratch)
        });
    })?;
    keys.into_array(py)
}

#[pyfunction]
fn redraw_keys<'py>(
    py: Python<'py>,
    host: Host<'py>,
    keys: RealRows<'py>,
    bound: f64,
    seed: u64,
) -> Output<'py, f64> {
    let mut keys = Rows::reals(&keys)?.copied(&host)?;
    host.run(py, |control| {
        keys.update(
            control,
            2,
            || (),
            |(), row, keys| keys::redraw_outside(keys, bound, &mut Random::stream(seed, row)),
        );
    })?;
    keys.into_array(py)
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    add_functions!(module: decode_keys, encode_keys, redraw_keys)
}

//! The steps of brain storm optimisation.

use numpy::{PyReadonlyArray1, PyUntypedArrayMethods};
use pyo3::prelude::*;
use tspmeta_core::Random;
use tspmeta_core::methods::agbso::{self, Breeder, Chances, Clusters};

use crate::arrays;
use crate::batch::{Host, IndexRows, Output, RealRows, Rows, pairs};
use crate::context::input_error;
use crate::costs::PyCosts;

/// Each cluster's centre, and for each individual the two that its idea comes from.
#[pyfunction]
fn choose_sources<'py>(
    py: Python<'py>,
    labels: PyReadonlyArray1<'py, i32>,
    lengths: PyReadonlyArray1<'py, i64>,
    chances: (f64, f64, f64),
    seed: u64,
) -> PyResult<(Vec<usize>, Bound<'py, numpy::PyArray2<i32>>)> {
    let labels = arrays::cities(&labels, labels.len())?;
    let clusters = Clusters::new(&labels, arrays::elements(&lengths)?)
        .ok_or_else(|| input_error("each length needs a label, and each label a member"))?;
    let (one_cluster, one_centre, two_centres) = chances;
    let chances = Chances {
        one_cluster,
        one_centre,
        two_centres,
    };
    let sources =
        (0..labels.len()).flat_map(|row| clusters.choose(&chances, &mut Random::stream(seed, row)));
    let sources = sources.map(|individual| individual as u32).collect();
    Ok((clusters.centres, arrays::tours_array(py, sources, 2)?))
}

#[pyfunction]
fn blend_keys<'py>(
    py: Python<'py>,
    host: Host<'py>,
    keys: RealRows<'py>,
    sources: IndexRows<'py>,
    step: f64,
    seed: u64,
) -> Output<'py, f64> {
    let keys = Rows::reals(&keys)?;
    let sources = pairs(&sources, keys.count, keys.count)?;
    let mut ideas = Rows::zeros(keys.count, keys.width)?;
    host.run(py, |control| {
        ideas.update(
            control,
            15,
            || (),
            |(), row, idea| {
                let (first, second) = sources[row];
                agbso::blend_keys(
                    [&keys[first], &keys[second]],
                    step,
                    &mut Random::stream(seed, row),
                    idea,
                );
            },
        );
    })?;
    ideas.into_array(py)
}

#[pyfunction]
fn breed_tours<'py>(
    py: Python<'py>,
    costs: &PyCosts,
    tours: IndexRows<'py>,
    sources: IndexRows<'py>,
    seed: u64,
) -> Output<'py, i32> {
    let tours = Rows::tours(&tours, costs.len(), costs)?;
    let sources = pairs(&sources, tours.count, tours.count)?;
    let mut ideas = Rows::zeros(tours.count, tours.width)?;
    costs.run(py, |costs, control| {
        ideas.update(
            control,
            10,
            || Breeder::new(costs.len()),
            |breeder, row, idea| {
                let (first, second) = sources[row];
                let second = (first != second).then(|| &tours[second]);
                breeder.breed(
                    costs,
                    &tours[first],
                    second,
                    &mut Random::stream(seed, row),
                    idea,
                );
            },
        );
    })?;
    ideas.into_indices(py)
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    add_functions!(module: choose_sources, blend_keys, breed_tours)
}

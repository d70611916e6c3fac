//! Clustering, and the distances between tours.

use numpy::{PyArray1, PyUntypedArrayMethods};
use pyo3::prelude::*;
use tspmeta_core::Random;
use tspmeta_core::clustering::edge_distances::edge_distances as count_lacking;
use tspmeta_core::clustering::{k_means::k_means as lloyd, ward};

use crate::arrays;
use crate::batch::{Host, IndexRows, Output, RealRows, Rows};
use crate::context::input_error;

type Labels<'py> = PyResult<Bound<'py, PyArray1<i32>>>;

#[pyfunction]
fn edge_distances<'py>(
    py: Python<'py>,
    host: Host<'py>,
    tours: IndexRows<'py>,
    directed: bool,
) -> Output<'py, i32> {
    let tours = Rows::tours(&tours, tours.shape()[1], &host)?;
    let cells = host.run(py, |control| {
        let counts = count_lacking(&tours.cells, tours.width, directed, control);
        counts.iter().map(|&count| count as i32).collect::<Vec<_>>()
    })?;
    Rows {
        cells,
        count: tours.count,
        width: tours.count,
    }
    .into_array(py)
}

/// Points whose squared distances, times any cluster's size, are finite.
fn clusterable<'a>(array: &'a RealRows<'_>) -> PyResult<Rows<&'a [f64]>> {
    let points = Rows::reals(array)?;
    if points.count == 0 {
        return Err(input_error("clustering needs at least one point"));
    }
    match points
        .cells
        .iter()
        .position(|value| !(0.0..=1e100).contains(&value.abs()))
    {
        None => Ok(points),
        Some(place) => Err(input_error(format!(
            "point {} holds {:e}, but coordinates must lie within ±1e100",
            place / points.width,
            points.cells[place],
        ))),
    }
}

#[pyfunction]
fn ward_linkage<'py>(py: Python<'py>, host: Host<'py>, points: RealRows<'py>) -> Output<'py, f64> {
    let points = clusterable(&points)?;
    let merges = host.run(py, |control| {
        ward::linkage(points.cells, points.width, control)
    })?;
    let row = |merge: &ward::Merge| {
        [
            merge.parts[0] as f64,
            merge.parts[1] as f64,
            merge.height,
            merge.size as f64,
        ]
    };
    let cells: Vec<f64> = merges.iter().flat_map(row).collect();
    Rows {
        cells,
        count: merges.len(),
        width: 4,
    }
    .into_array(py)
}

#[pyfunction]
fn ward_clusters<'py>(
    py: Python<'py>,
    host: Host<'py>,
    points: RealRows<'py>,
    clusters: usize,
) -> Labels<'py> {
    let points = clusterable(&points)?;
    let labels = host.run(py, |control| {
        ward::cut(
            &ward::linkage(points.cells, points.width, control),
            points.count,
            clusters,
        )
    })?;
    Ok(arrays::tour_array(py, labels))
}

/// Ward's clusters of the vectors that mark each tour's edges.
#[pyfunction]
fn ward_clusters_of_tours<'py>(
    py: Python<'py>,
    host: Host<'py>,
    tours: IndexRows<'py>,
    directed: bool,
    clusters: usize,
) -> Labels<'py> {
    let tours = Rows::tours(&tours, tours.shape()[1], &host)?;
    let labels = host.run(py, |control| {
        let squared = count_lacking(&tours.cells, tours.width, directed, control);
        ward::cut(
            &ward::linkage_of_squared_distances(squared, tours.count, control),
            tours.count,
            clusters,
        )
    })?;
    Ok(arrays::tour_array(py, labels))
}

#[pyfunction]
fn k_means<'py>(
    py: Python<'py>,
    host: Host<'py>,
    points: RealRows<'py>,
    clusters: usize,
    seed: u64,
) -> Labels<'py> {
    let points = clusterable(&points)?;
    let mut random = Random::stream(seed, 0);
    let labels = host.run(py, |control| {
        lloyd(points.cells, points.width, clusters, &mut random, control)
    })?;
    Ok(arrays::tour_array(py, labels))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add(
        "MOST_DIMENSIONS_WITHOUT_MATRIX",
        ward::MOST_DIMENSIONS_WITHOUT_MATRIX,
    )?;
    add_functions!(module: edge_distances, ward_linkage, ward_clusters,
        ward_clusters_of_tours, k_means)
}

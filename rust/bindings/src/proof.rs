//! Optima and bounds.

use std::sync::Arc;

use numpy::PyArray1;
use pyo3::prelude::*;
use tspmeta_core::proof::hamiltonian::{self, Verdict};
use tspmeta_core::proof::{self, Obstacle, branching, subsets};
use tspmeta_core::search::SparseGraph;

use crate::arrays;
use crate::context::input_error;
use crate::costs::PyCosts;
use crate::search::check_size;

#[pyfunction]
fn shortest_tour<'py>(py: Python<'py>, costs: &PyCosts) -> PyResult<Bound<'py, PyArray1<i32>>> {
    if costs.len() > subsets::MOST_CITIES {
        return Err(input_error(format!(
            "exact takes at most {} cities",
            subsets::MOST_CITIES
        )));
    }
    Ok(arrays::tour_array(
        py,
        costs.run(py, subsets::shortest_tour)?.unwrap_or_default(),
    ))
}

/// A short tour and whether it is optimal. At the deadline, it is the best so far.
#[pyfunction]
fn branch_and_bound<'py>(
    py: Python<'py>,
    costs: &PyCosts,
    most_trees: usize,
) -> PyResult<(Bound<'py, PyArray1<i32>>, bool)> {
    if !(4..=branching::MOST_PORTS >> usize::from(!costs.costs.is_symmetric()))
        .contains(&costs.len())
    {
        return Err(input_error("branch and bound is for a few dozen cities"));
    }
    let (tour, is_proven) = costs.run_until_deadline(py, |costs, control| {
        branching::branch_and_bound(costs, most_trees, control)
    })?;
    Ok((arrays::tour_array(py, tour), is_proven))
}

/// The bound of an ascent. At the deadline, it is the best so far.
#[pyfunction]
fn lower_bound(py: Python<'_>, costs: &PyCosts, rounds: usize) -> PyResult<Option<i64>> {
    check_size(costs)?;
    costs.run_until_deadline(py, |_, control| {
        let sparse = SparseGraph::of_every_city(Arc::clone(&costs.costs), control)?;
        proof::lower_bound(sparse, rounds, control)
    })
}

/// Why plainly no route exists, and the city concerned.
#[pyfunction]
fn obstacle(py: Python<'_>, costs: &PyCosts) -> PyResult<Option<(&'static str, u32)>> {
    let found = costs.run(py, proof::obstacle)?;
    Ok(found.map(|obstacle| match obstacle {
        Obstacle::Isolated(city) => ("isolated", city),
        Obstacle::Unreached(city) => ("unreached", city),
        Obstacle::NoWayBack(city) => ("no way back", city),
    }))
}

/// A tour that avoids the missing edges, if one turns up, and whether it is proven that none does.
#[pyfunction]
fn find_tour<'py>(
    py: Python<'py>,
    costs: &PyCosts,
    decisions: usize,
    seed: u64,
) -> PyResult<(Option<Bound<'py, PyArray1<i32>>>, bool)> {
    check_size(costs)?;
    let verdict = costs.run(py, |costs, control| {
        hamiltonian::find_tour(costs, decisions, seed, control)
    })?;
    Ok(match verdict {
        Verdict::Tour(tour) => (Some(arrays::tour_array(py, tour)), false),
        verdict => (None, verdict == Verdict::Impossible),
    })
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("MOST_EXACT_CITIES", subsets::MOST_CITIES)?;
    module.add("MOST_BRANCHING_PORTS", branching::MOST_PORTS)?;
    add_functions!(module: shortest_tour, lower_bound, obstacle, find_tour, branch_and_bound)
}

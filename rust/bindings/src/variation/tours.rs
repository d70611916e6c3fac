//! Mutations and crossovers.

use numpy::{PyReadonlyArray1, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::prelude::*;
use tspmeta_core::Random;
use tspmeta_core::variation::crossover::{Cutter, Walker};
use tspmeta_core::variation::{adoption, draws, mutation, recombination};

use crate::arrays::{self, Measured};
use crate::batch::{Host, IndexRows, Output, Rows, change_tours, pairs, require, same_count};
use crate::costs::PyCosts;

#[pyfunction]
fn random_positions<'py>(
    py: Python<'py>,
    host: Host<'py>,
    count: usize,
    cities: usize,
    seed: u64,
) -> Output<'py, i32> {
    let mut positions = Rows::zeros(count, 2)?;
    host.run(py, |control| {
        positions.update(
            control,
            3,
            || (),
            |(), row, pair| {
                let (first, second) = draws::two_different(&mut Random::stream(seed, row), cities);
                (pair[0], pair[1]) = (first as u32, second as u32);
            },
        );
    })?;
    positions.into_indices(py)
}

macro_rules! mutations {
    ($($name:ident = $mutate:path;)*) => {$(
        #[pyfunction]
        fn $name<'py>(
            py: Python<'py>,
            host: Host<'py>,
            tours: IndexRows<'py>,
            positions: IndexRows<'py>,
        ) -> Output<'py, i32> {
            let mut tours = Rows::tours(&tours, tours.shape()[1], &host)?;
            let positions = pairs(&positions, tours.count, tours.width)?;
            // Quicker than waking a thread, whatever the size.
            host.run(py, |control| {
                tours.update(control, 0, || (), |(), row, tour| $mutate(tour, positions[row]));
            })?;
            tours.into_indices(py)
        }
    )*};
}

mutations! {
    exchange_mutation = mutation::exchange;
    insert_mutation = mutation::insert;
    reverse_mutation = mutation::reverse;
}

macro_rules! crossovers {
    ($($name:ident = $cross:path;)*) => {$(
        #[pyfunction]
        fn $name<'py>(
            py: Python<'py>,
            host: Host<'py>,
            first: IndexRows<'py>,
            second: IndexRows<'py>,
            cuts: IndexRows<'py>,
        ) -> Output<'py, i32> {
            let mut tours = Rows::tours(&first, first.shape()[1], &host)?;
            let cities = tours.width;
            let second = Rows::matching_tours(&second, tours.count, cities, &host)?;
            let cuts = pairs(&cuts, tours.count, cities)?;
            host.run(py, |control| {
                let scratch = || (Cutter::new(cities), vec![0; cities]);
                tours.update(control, 2, scratch, |(cutter, first), row, tour| {
                    first.copy_from_slice(tour);
                    $cross(cutter, first, &second[row], cuts[row], tour);
                });
            })?;
            tours.into_indices(py)
        }
    )*};
}

crossovers! {
    order_crossover = Cutter::order;
    partially_mapped_crossover = Cutter::partially_mapped;
    front_crossover = Cutter::front;
    graft_crossover = Cutter::graft;
    reorder_crossover = Cutter::reorder;
}

#[pyfunction]
fn double_bridge_mutation<'py>(
    host: Host<'py>,
    tours: IndexRows<'py>,
    seed: u64,
) -> Output<'py, i32> {
    let (py, mut tours) = (tours.py(), Rows::tours(&tours, tours.shape()[1], &host)?);
    host.run(py, |control| {
        tours.update(
            control,
            1,
            || (),
            |(), row, tour| {
                mutation::double_bridge(tour, &mut Random::stream(seed, row));
            },
        );
    })?;
    tours.into_indices(py)
}

/// The children that `cross(row, parents, child)` writes.
fn recombine<'py>(
    host: Host<'py>,
    first: IndexRows<'py>,
    second: IndexRows<'py>,
    cross: impl Fn(usize, [&[u32]; 2], &mut [u32]) + Sync,
) -> Output<'py, i32> {
    let (py, first) = (first.py(), Rows::tours(&first, first.shape()[1], &host)?);
    let second = Rows::matching_tours(&second, first.count, first.width, &host)?;
    let mut children = Rows::zeros(first.count, first.width)?;
    host.run(py, |control| {
        children.update(
            control,
            10,
            || (),
            |(), row, child| {
                cross(row, [&first[row], &second[row]], child);
            },
        );
    })?;
    children.into_indices(py)
}

#[pyfunction]
fn cycle_crossover<'py>(
    host: Host<'py>,
    first: IndexRows<'py>,
    second: IndexRows<'py>,
) -> Output<'py, i32> {
    recombine(host, first, second, |_, parents, child| {
        recombination::cycle(parents, child)
    })
}

macro_rules! seeded_crossovers {
    ($($name:ident = $cross:path;)*) => {$(
        #[pyfunction]
        fn $name<'py>(
            host: Host<'py>,
            first: IndexRows<'py>,
            second: IndexRows<'py>,
            seed: u64,
        ) -> Output<'py, i32> {
            recombine(host, first, second, |row, parents, child| {
                $cross(parents, &mut Random::stream(seed, row), child);
            })
        }
    )*};
}

seeded_crossovers! {
    position_based_crossover = recombination::position_based;
    edge_recombination_crossover = recombination::edge_recombination;
}

#[pyfunction]
fn heuristic_crossover<'py>(
    py: Python<'py>,
    costs: &PyCosts,
    first: IndexRows<'py>,
    second: IndexRows<'py>,
    starts: PyReadonlyArray1<'py, i32>,
    backwards: bool,
) -> Output<'py, i32> {
    let cities = costs.len();
    let first = Rows::tours(&first, cities, costs)?;
    let second = Rows::matching_tours(&second, first.count, cities, costs)?;
    let starts = arrays::cities(&starts, cities)?;
    same_count(starts.len(), first.count, "starts")?;
    let mut children = Rows::zeros(first.count, cities)?;
    costs.run(py, |costs, control| {
        children.update(
            control,
            10,
            || Walker::new(cities),
            |walker, row, child| {
                walker.cross(
                    costs,
                    [&first[row], &second[row]],
                    starts[row],
                    backwards,
                    child,
                );
            },
        );
    })?;
    children.into_indices(py)
}

/// Each tour after adopting the harmless parts of its offer, and the lengths.
#[pyfunction]
fn adopt_parts<'py>(
    costs: &PyCosts,
    tours: PyReadonlyArray2<'py, i32>,
    offers: PyReadonlyArray2<'py, i32>,
) -> PyResult<Measured<'py>> {
    let py = tours.py();
    let (tours, offers) = (
        arrays::tours(&tours, costs.len(), costs)?,
        arrays::tours(&offers, costs.len(), costs)?,
    );
    require(tours.len() == offers.len(), "every tour needs one offer")?;
    change_tours(py, costs, tours, |costs, tours, control| {
        adoption::adopt_parts(costs, tours, &offers, control);
    })
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    add_functions!(module: random_positions, adopt_parts, exchange_mutation, insert_mutation,
        reverse_mutation, order_crossover, partially_mapped_crossover, front_crossover,
        graft_crossover, reorder_crossover, heuristic_crossover, double_bridge_mutation,
        cycle_crossover, position_based_crossover, edge_recombination_crossover)
}

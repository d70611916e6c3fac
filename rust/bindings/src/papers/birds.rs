//! The bird swarm's kernels.

use numpy::{PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;
use tspmeta_core::papers::bird_behaviour::{self, Habits, Pull};
use tspmeta_core::papers::bird_memory::Memory;
use tspmeta_core::papers::bird_moves::{self, Operators};
use tspmeta_core::papers::entropy;

use crate::arrays::{self, Measured};
use crate::batch::{change_tours, require, require_four_cities};
use crate::costs::PyCosts;

/// The information entropy matrix, with `kept` entries in each row.
#[pyclass(module = "tspmeta._native.papers")]
struct Entropy {
    costs: Py<PyCosts>,
    matrix: entropy::Entropy,
    memory: Memory,
}

#[pymethods]
impl Entropy {
    #[new]
    fn new(py: Python<'_>, costs: Py<PyCosts>, kept: usize) -> PyResult<Self> {
        require_four_cities(costs.get())?;
        require(kept > 0, "a row must keep at least one entry")?;
        let neighbours = costs.get().neighbours(py, kept)?;
        let matrix = costs
            .get()
            .run(py, |costs, _| entropy::Entropy::new(costs, &neighbours))?;
        Ok(Self {
            costs,
            matrix,
            memory: Memory::default(),
        })
    }

    /// One city's entries as (city, value), highest first.
    fn row(&self, city: u32) -> PyResult<Vec<(u32, f64)>> {
        require(
            (city as usize) < self.costs.get().len(),
            "there is no such city",
        )?;
        let values = self.matrix.values(city).iter().copied();
        Ok(self
            .matrix
            .ranking(city)
            .iter()
            .copied()
            .zip(values)
            .collect())
    }

    /// Adds each pull's amount to the edges that its guide has and its bird lacks.
    fn reinforce(
        &mut self,
        py: Python<'_>,
        birds: PyReadonlyArray2<'_, i32>,
        pulls: Vec<Pull>,
    ) -> PyResult<()> {
        let (costs, matrix) = (self.costs.get(), &mut self.matrix);
        let tours = arrays::tours(&birds, costs.len(), costs)?;
        let count = tours.len() / costs.len();
        let known = pulls
            .iter()
            .all(|&(guide, bird, _)| guide.max(bird.unwrap_or(0)) < count);
        require(known, "a pull names a bird that does not exist")?;
        costs.run(py, |costs, control| {
            matrix.reinforce(costs, &tours, &pulls, control)
        })
    }

    /// The birds after `moves` rounds of reverse, swap and insert, and their lengths.
    #[expect(
        clippy::too_many_arguments,
        reason = "they are the method's parameters"
    )]
    fn perform_operators<'py>(
        &mut self,
        birds: PyReadonlyArray2<'py, i32>,
        moves: usize,
        top: usize,
        linking: bool,
        segment: usize,
        temperature: f64,
        seed: u64,
    ) -> PyResult<Measured<'py>> {
        let (costs, matrix, memory) = (self.costs.get(), &self.matrix, &mut self.memory);
        let operators = Operators {
            moves,
            top,
            linking,
            segment,
            temperature,
        };
        let tours = arrays::tours(&birds, costs.len(), costs)?;
        change_tours(birds.py(), costs, tours, |costs, tours, control| {
            bird_moves::perform_operators(costs, matrix, tours, operators, memory, seed, control);
        })
    }
}

fn checked_fitness(fitness: &PyReadonlyArray1<'_, i64>) -> PyResult<Vec<f64>> {
    let values = arrays::elements(fitness)?;
    require(values.len() >= 2, "a swarm needs at least two birds")?;
    require(
        values.iter().all(|&value| value >= 0),
        "no fitness may be negative",
    )?;
    Ok(values.iter().map(|&value| value as f64).collect())
}

/// The pulls of an iteration in which each bird forages or keeps vigilance.
#[pyfunction]
fn forage_or_keep_vigilance(
    fitness: PyReadonlyArray1<'_, i64>,
    foraging: f64,
    social: f64,
    centre: f64,
    rival: f64,
    seed: u64,
) -> PyResult<Vec<Pull>> {
    let habits = Habits {
        foraging,
        social,
        centre,
        rival,
    };
    Ok(bird_behaviour::forage_or_keep_vigilance(
        &checked_fitness(&fitness)?,
        habits,
        seed,
    ))
}

/// The pulls of an iteration in which the birds fly.
#[pyfunction]
fn fly(fitness: PyReadonlyArray1<'_, i64>, seed: u64) -> PyResult<Vec<Pull>> {
    Ok(bird_behaviour::fly(&checked_fitness(&fitness)?, seed))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<Entropy>()?;
    add_functions!(module: forage_or_keep_vigilance, fly)
}

//! The bird swarm's kernels.

use numpy::{IntoPyArray, PyReadonlyArray1, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::prelude::*;
use tspmeta_core::methods::dbsa::behaviour::{self, Habits, Reinforcement};
use tspmeta_core::methods::dbsa::entropy;
use tspmeta_core::methods::dbsa::flock::{self, Bird};
use tspmeta_core::methods::dbsa::moves::{self, Operators};
use tspmeta_core::methods::dbsa::rest::Tops;

use crate::arrays::{self, Measured};
use crate::batch::{require, require_four_cities};
use crate::costs::PyCosts;

/// The information entropy matrix, with `kept` entries in each row.
#[pyclass(module = "tspmeta._native.methods")]
struct Entropy {
    costs: Py<PyCosts>,
    matrix: entropy::Entropy,
    birds: Vec<Bird>,
    tops: Tops,
}

impl Entropy {
    /// Takes in the birds, unless they are those that the last call left.
    fn adopt(&mut self, array: &PyReadonlyArray2<'_, i32>) -> PyResult<()> {
        let (costs, birds) = (self.costs.get(), &mut self.birds);
        let rows = arrays::elements(array)?.chunks_exact(costs.len());
        let is_same = |(row, bird): (&[i32], &Bird)| {
            let differences = row.iter().zip(bird.tour()).map(|(&a, &b)| a as u32 ^ b);
            row.len() == bird.tour().len() && differences.fold(0, |all, own| all | own) == 0
        };
        if array.shape() == [birds.len(), costs.len()] && rows.zip(&*birds).all(is_same) {
            return Ok(());
        }
        let tours = arrays::tours(array, costs.len(), costs)?;
        costs.run(array.py(), |costs, control| {
            flock::adopt(birds, costs, &tours, control)
        })
    }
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
            birds: Vec::new(),
            tops: Tops::default(),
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

    /// Adds each reinforcement's amount to the edges that its guide has and its bird lacks.
    fn reinforce(
        &mut self,
        py: Python<'_>,
        birds: PyReadonlyArray2<'_, i32>,
        reinforcements: Vec<Reinforcement>,
    ) -> PyResult<()> {
        self.adopt(&birds)?;
        let (costs, matrix, birds) = (self.costs.get(), &mut self.matrix, &self.birds);
        let known = reinforcements
            .iter()
            .all(|&(guide, bird, _)| guide.max(bird.unwrap_or(0)) < birds.len());
        require(known, "a reinforcement names a bird that does not exist")?;
        let is_sound = |&(.., amount): &Reinforcement| (0.0..f64::INFINITY).contains(&amount);
        require(
            reinforcements.iter().all(is_sound),
            "an amount must be finite and at least 0",
        )?;
        costs.run(py, |costs, control| {
            matrix.reinforce(costs, birds, &reinforcements, control)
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
        self.adopt(&birds)?;
        let (py, costs, matrix) = (birds.py(), self.costs.get(), &self.matrix);
        let (birds, tops) = (&mut self.birds, &mut self.tops);
        let operators = Operators {
            moves,
            top,
            linking,
            segment,
            temperature,
        };
        costs
            .run(py, |costs, control| {
                moves::perform_operators(costs, matrix, birds, operators, tops, seed, control);
            })
            .inspect_err(|_| costs.rescue(birds.iter().map(|bird| (bird.length(), bird.tour()))))?;
        let tours = birds.iter().map(Bird::tour).collect::<Vec<_>>().concat();
        let lengths: Vec<i64> = birds.iter().map(Bird::length).collect();
        Ok((
            arrays::tours_array(py, tours, costs.len())?,
            lengths.into_pyarray(py),
        ))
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

/// The reinforcements of an iteration in which each bird forages or keeps vigilance.
#[pyfunction]
fn forage_or_keep_vigilance(
    fitness: PyReadonlyArray1<'_, i64>,
    foraging: f64,
    social: f64,
    centre: f64,
    rival: f64,
    seed: u64,
) -> PyResult<Vec<Reinforcement>> {
    let habits = Habits {
        foraging,
        social,
        centre,
        rival,
    };
    Ok(behaviour::forage_or_keep_vigilance(
        &checked_fitness(&fitness)?,
        habits,
        seed,
    ))
}

/// The reinforcements of an iteration in which the birds fly.
#[pyfunction]
fn fly(fitness: PyReadonlyArray1<'_, i64>, seed: u64) -> PyResult<Vec<Reinforcement>> {
    Ok(behaviour::fly(&checked_fitness(&fitness)?, seed))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<Entropy>()?;
    add_functions!(module: forage_or_keep_vigilance, fly)
}

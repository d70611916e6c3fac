//! Python's view of a branch's linear programme, its cuts and its splits.

use std::sync::{Arc, Mutex};

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use tspmeta_core::Random;
use tspmeta_core::proof::cuts::{Pool, Solution};
use tspmeta_core::proof::relaxation::{Sparse, Split, Subproblem};

use crate::arrays;
use crate::context::input_error;
use crate::context::lock;
use crate::costs::PyCosts;

type Reals<'py> = Bound<'py, PyArray1<f64>>;
type Indices<'py> = Bound<'py, PyArray1<i32>>;
/// Lower and upper limits, the number of entries, and their starts, indices and values.
type Vectors<'py> = (
    Reals<'py>,
    Reals<'py>,
    usize,
    Indices<'py>,
    Indices<'py>,
    Reals<'py>,
);

fn vectors(py: Python<'_>, sparse: Sparse) -> Vectors<'_> {
    (
        sparse.lower.into_pyarray(py),
        sparse.upper.into_pyarray(py),
        sparse.values.len(),
        sparse.starts.into_pyarray(py),
        sparse.indices.into_pyarray(py),
        sparse.values.into_pyarray(py),
    )
}

fn check(holds: bool) -> PyResult<()> {
    holds
        .then_some(())
        .ok_or_else(|| input_error("the programme has another shape"))
}

/// The tours of one branch. Its copies share a pool of cuts.
#[pyclass(name = "Subproblem", module = "tspmeta._native.cutting")]
struct PySubproblem {
    costs: Py<PyCosts>,
    subproblem: Subproblem,
    pool: Arc<Mutex<Pool>>,
    random: Random,
}

/// The values of a programme's edges.
#[pyclass(name = "Solution", module = "tspmeta._native.cutting", frozen)]
struct PySolution(Solution);

/// A set of ports to split on.
#[pyclass(name = "Split", module = "tspmeta._native.cutting", frozen)]
struct PySplit(Split);

#[pymethods]
impl PySubproblem {
    #[new]
    fn new(
        py: Python<'_>,
        costs: Py<PyCosts>,
        tour: PyReadonlyArray1<'_, i32>,
        seed: u64,
    ) -> PyResult<Self> {
        let host = costs.get();
        if host.len() < 4 {
            return Err(input_error("branch and cut needs at least four cities"));
        }
        let tour = arrays::tour(&tour, host.len())?;
        let subproblem = host.run_to_end(py, |_, control| {
            Subproblem::new(Arc::clone(&host.costs), &tour, control)
        })?;
        Ok(Self {
            costs,
            subproblem,
            pool: Arc::default(),
            random: Random::stream(seed, 0),
        })
    }

    fn copy(&mut self, py: Python<'_>) -> Self {
        Self {
            costs: self.costs.clone_ref(py),
            subproblem: self.subproblem.clone(),
            pool: Arc::clone(&self.pool),
            random: Random::stream(self.random.next_u64(), 0),
        }
    }

    #[getter]
    fn ports(&self) -> usize {
        self.subproblem.ports()
    }

    #[getter]
    fn shape(&self) -> (usize, usize) {
        self.subproblem.shape()
    }

    fn rows<'py>(&self, py: Python<'py>, first: usize) -> PyResult<Vectors<'py>> {
        check(first <= self.shape().0)?;
        Ok(vectors(py, self.subproblem.sparse_rows(first)))
    }

    fn columns<'py>(
        &self,
        py: Python<'py>,
        first: usize,
        rows: usize,
    ) -> PyResult<(Reals<'py>, Vectors<'py>)> {
        check(first <= self.shape().1)?;
        let (costs, columns) = self.subproblem.sparse_columns(first, rows);
        Ok((costs.into_pyarray(py), vectors(py, columns)))
    }

    fn recentre(&mut self, duals: Vec<f64>, resolution: i64) -> bool {
        self.subproblem.recentre(&duals, resolution)
    }

    fn objective(&self, length: i64) -> f64 {
        self.subproblem.objective(length)
    }

    fn solution(&self, values: Vec<f64>) -> PyResult<PySolution> {
        check(values.len() == self.shape().1)?;
        Ok(PySolution(self.subproblem.solution(&values)))
    }

    fn tour<'py>(&self, py: Python<'py>, solution: &PySolution) -> Option<Indices<'py>> {
        let tour = self.subproblem.tour(&solution.0);
        tour.map(|tour| arrays::tour_array(py, tour))
    }

    fn cut_subtours(&mut self, py: Python<'_>, solution: &PySolution) -> PyResult<()> {
        let Self {
            subproblem,
            random,
            costs,
            ..
        } = self;
        costs.get().run_to_end(py, |_, control| {
            subproblem.cut_subtours(&solution.0, random, control)
        })
    }

    fn cut_combs(&mut self, py: Python<'_>, solution: &PySolution, most: usize) -> PyResult<()> {
        let Self {
            subproblem,
            pool,
            random,
            costs,
        } = self;
        costs.get().run_to_end(py, |_, control| {
            subproblem.cut_combs(&solution.0, most, &mut lock(pool), random, control)
        })
    }

    fn age<'py>(
        &mut self,
        py: Python<'py>,
        slack: PyReadonlyArray1<'_, i32>,
        oldest: u32,
    ) -> PyResult<Indices<'py>> {
        let slack: Vec<u32> = arrays::elements(&slack)?
            .iter()
            .map(|&row| row as u32)
            .collect();
        check(slack.iter().all(|&row| (row as usize) < self.shape().0))?;
        Ok(arrays::tour_array(py, self.subproblem.age(&slack, oldest)))
    }

    fn price(
        &mut self,
        py: Python<'_>,
        duals: Vec<f64>,
        is_ray: bool,
        cutoff: i64,
    ) -> PyResult<i64> {
        check(duals.len() == self.shape().0)?;
        let subproblem = &mut self.subproblem;
        self.costs.get().run_to_end(py, |_, control| {
            subproblem.price(&duals, is_ray, cutoff, control)
        })
    }

    fn eliminate<'py>(
        &mut self,
        py: Python<'py>,
        duals: Vec<f64>,
        cutoff: i64,
    ) -> PyResult<(Indices<'py>, Indices<'py>)> {
        check(duals.len() == self.shape().0)?;
        let subproblem = &mut self.subproblem;
        let [fixed, dropped] = self.costs.get().run_to_end(py, |_, control| {
            subproblem.eliminate(&duals, cutoff, control)
        })?;
        Ok((
            arrays::tour_array(py, fixed),
            arrays::tour_array(py, dropped),
        ))
    }

    fn splits(
        &mut self,
        py: Python<'_>,
        solution: &PySolution,
        count: usize,
    ) -> PyResult<Vec<PySplit>> {
        let Self {
            subproblem,
            random,
            costs,
            ..
        } = self;
        let splits = costs.get().run_to_end(py, |_, control| {
            subproblem.splits(&solution.0, count, random, control)
        })?;
        Ok(splits.into_iter().map(PySplit).collect())
    }

    fn add_split(&mut self, split: &PySplit) {
        self.subproblem.add_split(&split.0);
    }

    fn decide(&mut self, row: usize, is_wide: bool) {
        self.subproblem.decide(row, is_wide);
    }

    fn truncate(&mut self, first: usize) {
        self.subproblem.truncate(first);
    }
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<PySubproblem>()?;
    module.add_class::<PySolution>()?;
    module.add_class::<PySplit>()
}

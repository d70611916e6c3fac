//! Python's view of `tspmeta_core::search`. Tours cross the border as the problem's cities.

use std::sync::Arc;

use numpy::{PyArray1, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;
use tspmeta_core::Random;
use tspmeta_core::search::eax::{Mating, Population};
use tspmeta_core::search::ils::Chain;
use tspmeta_core::search::lk;
use tspmeta_core::search::{Graph, SparseGraph};

use crate::arrays::{self, Measured};
use crate::batch::{Rows, improve_each};
use crate::context::input_error;
use crate::costs::PyCosts;

/// Rounds of ascent for the graph that batched descents share.
const DESCENT_ASCENT_ROUNDS: usize = 40;
const FEWEST_CITIES: usize = 3;

type TourArray<'py> = Bound<'py, PyArray1<i32>>;

/// Refuses costs that are too small for a graph.
pub fn check_size(costs: &PyCosts) -> PyResult<()> {
    if costs.len() < FEWEST_CITIES {
        return Err(input_error("this search needs at least three cities"));
    }
    Ok(())
}

fn sparse_graph(py: Python<'_>, costs: &PyCosts) -> PyResult<SparseGraph> {
    check_size(costs)?;
    costs.run_to_end(py, |_, control| {
        SparseGraph::new(Arc::clone(&costs.costs), control)
    })
}

/// A rough tour, and what a `Graph` is made from.
#[pyclass(name = "SparseGraph", module = "tspmeta._native.search")]
struct PySparseGraph {
    costs: Py<PyCosts>,
    sparse: Option<SparseGraph>,
}

#[pymethods]
impl PySparseGraph {
    #[new]
    fn new(py: Python<'_>, costs: Py<PyCosts>) -> PyResult<Self> {
        Ok(Self {
            sparse: Some(sparse_graph(py, costs.get())?),
            costs,
        })
    }

    fn tour<'py>(&self, py: Python<'py>) -> TourArray<'py> {
        arrays::tour_array(
            py,
            self.sparse
                .as_ref()
                .map(SparseGraph::cities)
                .unwrap_or_default(),
        )
    }

    fn edge_count(&self) -> usize {
        self.sparse.as_ref().map_or(0, SparseGraph::edge_count)
    }

    /// Runs the ascent. This uses the sparse graph up.
    fn graph(&mut self, py: Python<'_>, rounds: usize) -> PyResult<PyGraph> {
        let sparse = self
            .sparse
            .take()
            .ok_or_else(|| input_error("the sparse graph is used up"))?;
        let graph = self
            .costs
            .get()
            .run_to_end(py, |_, control| sparse.into_graph(rounds, control))?;
        Ok(PyGraph {
            costs: self.costs.clone_ref(py),
            graph,
        })
    }
}

/// Candidate edges and potentials.
#[pyclass(name = "Graph", module = "tspmeta._native.search", frozen)]
struct PyGraph {
    costs: Py<PyCosts>,
    graph: Graph,
}

impl PyGraph {
    fn nodes(&self, tour: &PyReadonlyArray1<'_, i32>) -> PyResult<Vec<u32>> {
        Ok(self
            .graph
            .nodes(&arrays::tour(tour, self.costs.get().len())?))
    }
}

#[pymethods]
impl PyGraph {
    fn __len__(&self) -> usize {
        self.graph.len()
    }
}

/// Chained Lin-Kernighan on one tour.
#[pyclass(name = "Chain", module = "tspmeta._native.search")]
struct PyChain {
    graph: Py<PyGraph>,
    chain: Chain,
}

#[pymethods]
impl PyChain {
    #[new]
    fn new(
        py: Python<'_>,
        graph: Py<PyGraph>,
        tour: Option<PyReadonlyArray1<'_, i32>>,
        seed: u64,
    ) -> PyResult<Self> {
        let shared = graph.get();
        let order = match tour {
            Some(tour) => shared.nodes(&tour)?,
            None => shared.costs.get().run(py, |_, control| {
                lk::start_tour(&shared.graph, 0, &mut Random::stream(seed, 0), control)
            })?,
        };
        Ok(Self {
            graph,
            chain: Chain::new(order),
        })
    }

    fn shallow_descent(&mut self, py: Python<'_>) -> PyResult<()> {
        let PyGraph { costs, graph } = self.graph.get();
        costs
            .get()
            .run(py, |_, control| self.chain.shallow_descent(graph, control))
    }

    fn advance(&mut self, py: Python<'_>, kicks: usize, seed: u64) -> PyResult<()> {
        let PyGraph { costs, graph } = self.graph.get();
        costs.get().run(py, |_, control| {
            self.chain.advance(graph, kicks, seed, control)
        })
    }

    fn tour<'py>(&self, py: Python<'py>) -> TourArray<'py> {
        arrays::tour_array(py, self.graph.get().graph.cities(self.chain.order()))
    }
}

/// The population of the genetic algorithm with edge assembly crossover.
#[pyclass(name = "Population", module = "tspmeta._native.search")]
struct PyPopulation {
    graph: Py<PyGraph>,
    population: Population,
}

#[pymethods]
impl PyPopulation {
    #[new]
    fn new(graph: Py<PyGraph>) -> Self {
        Self {
            population: Population::new(&graph.get().graph),
            graph,
        }
    }

    fn __len__(&self) -> usize {
        self.population.lengths().count()
    }

    fn add(&mut self, tour: PyReadonlyArray1<'_, i32>) -> PyResult<()> {
        let shared = self.graph.get();
        self.population.add(&shared.graph, shared.nodes(&tour)?);
        Ok(())
    }

    fn grow(&mut self, py: Python<'_>, count: usize, seed: u64) -> PyResult<()> {
        let PyGraph { costs, graph } = self.graph.get();
        costs.get().run(py, |_, control| {
            self.population.grow(graph, count, seed, control)
        })
    }

    /// Returns the children made, the mean gain, and how far the mean then lags behind the best.
    fn breed(
        &mut self,
        py: Python<'_>,
        children: usize,
        brood: usize,
        blocks: bool,
        seed: u64,
    ) -> PyResult<(usize, f64, f64)> {
        let PyGraph { costs, graph } = self.graph.get();
        let mating = Mating {
            children,
            brood: brood.max(1),
            blocks,
        };
        let total = |population: &Population| population.lengths().map(i128::from).sum::<i128>();
        let before = total(&self.population);
        let made = costs.get().run(py, |_, control| {
            self.population.breed(graph, mating, seed, control)
        })?;
        let (after, count) = (total(&self.population), self.__len__() as i128);
        let best = i128::from(self.population.lengths().min().unwrap_or(0));
        let mean = |sum: i128| sum as f64 / count as f64;
        Ok((made, mean(before - after), mean(after - count * best)))
    }

    fn cull(&mut self, count: usize) {
        self.population.cull(count.max(1));
    }

    fn tour<'py>(&self, py: Python<'py>) -> PyResult<TourArray<'py>> {
        let best = self
            .population
            .best()
            .ok_or_else(|| input_error("the population is empty"))?;
        Ok(arrays::tour_array(py, self.graph.get().graph.cities(best)))
    }
}

fn shared_graph(py: Python<'_>, costs: &PyCosts) -> PyResult<Arc<Graph>> {
    costs.cache.graph(|| {
        let sparse = sparse_graph(py, costs)?;
        costs.run_to_end(py, |_, control| {
            sparse.into_graph(DESCENT_ASCENT_ROUNDS, control)
        })
    })
}

/// Lin-Kernighan descents of a population; with `parents`, only from the edges that they lack.
#[pyfunction]
#[pyo3(signature = (costs, tours, parents=None))]
fn lin_kernighan<'py>(
    py: Python<'py>,
    costs: &PyCosts,
    tours: PyReadonlyArray2<'py, i32>,
    parents: Option<PyReadonlyArray2<'py, i32>>,
) -> PyResult<Measured<'py>> {
    let len = costs.len();
    let tours = Rows::tours(&tours, len, costs)?;
    let parents = parents
        .map(|parents| Rows::matching_tours(&parents, tours.count, len, costs))
        .transpose()?;
    let graph = (len >= FEWEST_CITIES)
        .then(|| shared_graph(py, costs))
        .transpose()?;
    improve_each(py, costs, tours, 200 * len, |(), _, row, tour, control| {
        if let Some(graph) = &graph {
            let parent = parents.as_ref().map(|parents| &parents[row]);
            lk::improve(graph, tour, parent, control);
        }
    })
}

/// Fills `tspmeta._native.search`.
pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<PySparseGraph>()?;
    module.add_class::<PyGraph>()?;
    module.add_class::<PyChain>()?;
    module.add_class::<PyPopulation>()?;
    add_functions!(module: lin_kernighan)
}

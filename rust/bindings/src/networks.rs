//! Shortest paths between stops.

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1, PyReadwriteArray2};
use pyo3::prelude::*;
use tspmeta_core::networks;

use crate::arrays;
use crate::context::{Context, input_error};

type Nodes<'py> = PyReadonlyArray1<'py, i32>;

/// A sparse network, ready for searches.
#[pyclass(module = "tspmeta._native.networks", frozen)]
struct Network(networks::Network);

#[pymethods]
impl Network {
    #[new]
    fn new(
        py: Python<'_>,
        nodes: u32,
        tails: Nodes<'_>,
        heads: Nodes<'_>,
        costs: PyReadonlyArray1<'_, f64>,
        directed: bool,
    ) -> PyResult<Self> {
        let (nodes, costs) = (nodes as usize, arrays::elements(&costs)?);
        let (tails, heads) = (
            arrays::cities(&tails, nodes)?,
            arrays::cities(&heads, nodes)?,
        );
        if [tails.len(), heads.len()] != [costs.len(); 2] || !costs.iter().all(|&cost| cost >= 0.0)
        {
            return Err(input_error(
                "every arc needs a tail, a head and a cost of zero or more",
            ));
        }
        let costs = costs.to_vec();
        Ok(Self(py.detach(|| {
            networks::Network::new(nodes, &tails, &heads, &costs, directed)
        })))
    }

    /// Fills `matrix` with the costs between different stops.
    fn costs_between(
        &self,
        py: Python<'_>,
        stops: Nodes<'_>,
        threads: usize,
        mut matrix: PyReadwriteArray2<'_, f64>,
    ) -> PyResult<()> {
        let (stops, matrix) = (
            arrays::cities(&stops, self.0.nodes())?,
            matrix.as_slice_mut()?,
        );
        Context::unlimited(threads).run(py, |control| {
            networks::costs_between(&self.0, &stops, matrix, control)
        })
    }

    /// The arcs of each leg from one stop to the next.
    fn walk<'py>(
        &self,
        py: Python<'py>,
        stops: Nodes<'py>,
        threads: usize,
    ) -> PyResult<Vec<Bound<'py, PyArray1<u32>>>> {
        let stops = arrays::cities(&stops, self.0.nodes())?;
        let legs = Context::unlimited(threads)
            .run(py, |control| networks::walk(&self.0, &stops, control))?;
        Ok(legs.into_iter().map(|arcs| arcs.into_pyarray(py)).collect())
    }
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<Network>()
}

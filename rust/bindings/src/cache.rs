//! What kernels derive from one problem's costs, and need again in the next call.

use std::sync::{Arc, Mutex};

use pyo3::prelude::*;
use tspmeta_core::Neighbours;
use tspmeta_core::search::Graph;

use crate::context::lock;

/// Each value is made on first use. No lock is held meanwhile, because making it frees the GIL.
#[derive(Default)]
pub struct Cache {
    graph: Mutex<Option<Arc<Graph>>>,
    neighbours: Mutex<Vec<Arc<Neighbours>>>,
    /// The shortest tour that a kernel had made when it was stopped.
    pub rescued: Mutex<Option<Vec<u32>>>,
}

impl Cache {
    /// The graph that batched Lin-Kernighan descents share.
    pub fn graph(&self, make: impl FnOnce() -> PyResult<Graph>) -> PyResult<Arc<Graph>> {
        if let Some(graph) = lock(&self.graph).as_ref() {
            return Ok(Arc::clone(graph));
        }
        let graph = Arc::new(make()?);
        Ok(Arc::clone(lock(&self.graph).insert(graph)))
    }

    /// The neighbour lists of this width.
    pub fn neighbours(
        &self,
        width: usize,
        make: impl FnOnce() -> PyResult<Neighbours>,
    ) -> PyResult<Arc<Neighbours>> {
        let known = lock(&self.neighbours)
            .iter()
            .find(|lists| lists.width() == width)
            .cloned();
        if let Some(known) = known {
            return Ok(known);
        }
        let lists = Arc::new(make()?);
        lock(&self.neighbours).push(Arc::clone(&lists));
        Ok(lists)
    }
}

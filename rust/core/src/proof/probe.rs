//! A short tour for the scale to go by.

use std::sync::Arc;

use super::subsets;
use crate::search::SparseGraph;
use crate::search::ils::Chain;
use crate::search::lk::start_tour;
use crate::{Control, Costs, Random};

/// Up to here the optimum takes a few milliseconds.
const MOST_EXACT_CITIES: usize = 14;
const KICKS: usize = 200;

/// The optimum of a small problem, or a kicked local optimum. `None` if stopped.
pub fn probe(costs: Costs, control: &Control) -> Option<Vec<u32>> {
    if costs.len() <= MOST_EXACT_CITIES {
        return subsets::shortest_tour(&costs, control);
    }
    let graph = SparseGraph::new(Arc::new(costs), control)?.into_graph(0, control)?;
    let mut chain = Chain::new(start_tour(&graph, 0, &mut Random::stream(0, 0), control));
    chain.advance(&graph, KICKS, 0, control);
    (!control.gave_up()).then(|| graph.cities(chain.order()))
}

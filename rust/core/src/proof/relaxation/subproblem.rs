//! The tours of one branch: its edges and its rows.

use std::sync::Arc;

use super::row::{Incidence, Row};
use crate::proof::cuts::Solution;
use crate::search::graph::{Edge, FIXED, Ports, SparseGraph, ascend};
use crate::spatial::neighbours::keep_cheapest;
use crate::support::lists::Lists;
use crate::{Control, Costs, edges};

const ASCENT_ROUNDS: usize = 30;
const FIRST_EDGES_PER_PORT: usize = 4;
/// What a typical edge costs in the programme, and the most that any does.
const TYPICAL_COST: f64 = 1e3;
const LARGEST_COST: f64 = 1e12;
const LEAST_REFINEMENT: f64 = 16.0;

/// An edge of the linear programme.
#[derive(Clone, Copy)]
pub(super) struct Column {
    pub a: u32,
    pub b: u32,
    /// Without the ports' potentials.
    pub cost: i64,
    /// Whether every tour that is still of interest holds it.
    pub is_fixed: bool,
}

/// What all branches share.
#[derive(Clone)]
pub(super) struct Shared {
    pub ports: Ports,
    /// What one unit of the programme's costs is worth in the ports' costs.
    pub unit: f64,
    /// The tour that the search began with, as ports.
    pub tour: Vec<u32>,
}

/// A set of tours, and the linear programme that bounds their length.
#[derive(Clone)]
pub struct Subproblem {
    pub(super) shared: Arc<Shared>,
    pub(super) columns: Vec<Column>,
    pub(super) incidence: Incidence,
    pub(super) rows: Vec<Row>,
    /// For each port, the lower ones that a tour of interest may join it to. `None` for all.
    pub(super) survivors: Option<Arc<Lists<u32>>>,
}

pub(super) fn incidence(len: usize, columns: &[Column], first: usize) -> Incidence {
    let numbered = columns.iter().zip(0..).skip(first);
    let ends = numbered.flat_map(|(at, number)| [(at.a, (at.b, number)), (at.b, (at.a, number))]);
    Lists::grouped(len, ends)
}

impl Subproblem {
    /// All tours of four or more cities that keep the required edges and avoid the missing ones.
    /// The programme starts with the edges of `tour` and a few cheap ones. `None` if stopped.
    pub fn new(costs: Arc<Costs>, tour: &[u32], control: &Control) -> Option<Self> {
        let SparseGraph {
            mut ports,
            edges: sparse,
            ..
        } = SparseGraph::of_every_city(costs, control)?;
        ascend(&mut ports, &sparse, ASCENT_ROUNDS, 1.0, true, control);
        control.go_on()?;
        let ends = sparse.iter().flat_map(|edge| {
            [(edge.a, edge.b), (edge.b, edge.a)].map(|(from, to)| (from, (ports.priced(edge), to)))
        });
        let (offers, along) = (
            Lists::grouped(ports.len(), ends),
            ports.along(&ports.layout.nodes(tour)),
        );
        let mut pairs: Vec<(u32, u32)> = edges(&along).collect();
        let is_directed = !ports.costs().is_symmetric();
        let port = |node: u32, side: u32| if is_directed { 2 * node + side } else { node };
        pairs.extend(
            ports
                .costs()
                .required()
                .map(|(a, b)| (port(a, 1), port(b, 0))),
        );
        for port in 0..ports.len() as u32 {
            let mut cheapest = offers.of(port).to_vec();
            keep_cheapest(&mut cheapest, FIRST_EDGES_PER_PORT);
            pairs.extend(cheapest.into_iter().map(|(_, other)| (port, other)));
        }
        pairs
            .iter_mut()
            .for_each(|(a, b)| (*a, *b) = (*a.max(b), *a.min(b)));
        pairs.sort_unstable();
        pairs.dedup();
        control.go_on()?;
        let columns: Vec<_> = pairs
            .into_iter()
            .filter_map(|(a, b)| column(&ports, a, b))
            .collect();
        let shared = Shared {
            unit: unit(&ports, &columns),
            tour: along,
            ports,
        };
        Some(Self {
            incidence: incidence(shared.ports.len(), &columns, 0),
            shared: Arc::new(shared),
            columns,
            rows: Vec::new(),
            survivors: None,
        })
    }

    /// Takes the duals of the degree equations off the costs, and makes their unit finer, if they
    /// then need far fewer digits. Says whether it did. Lengths that differ by less than
    /// `resolution` need not be told apart.
    pub fn recentre(&mut self, duals: &[f64], resolution: i64) -> bool {
        let (mut ports, old) = (self.shared.ports.clone(), self.shared.unit);
        let widest = 1 << 60;
        for (potential, dual) in ports.potentials.iter_mut().zip(duals) {
            *potential = potential
                .saturating_sub((dual * old) as i64)
                .clamp(-widest, widest);
        }
        let needed = TYPICAL_COST * resolution as f64 * ports.precision as f64;
        let unit = unit(&ports, &self.columns).max(needed);
        let is_finer = LEAST_REFINEMENT * unit < old;
        if is_finer {
            let shared = Arc::make_mut(&mut self.shared);
            (shared.ports, shared.unit) = (ports, unit);
        }
        is_finer
    }

    /// The number of ports, each of which has a degree equation.
    pub fn ports(&self) -> usize {
        self.shared.ports.len()
    }

    /// The programme's rows, degree equations included, and its columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.ports() + self.rows.len(), self.columns.len())
    }

    /// The solution with these values of the columns.
    pub fn solution(&self, values: &[f64]) -> Solution {
        let edges = self.columns.iter().zip(values);
        Solution::new(self.ports(), edges.map(|(at, &value)| (at.a, at.b, value)))
    }

    /// The problem's cities along a solution's edges of more than a half, if those make a tour.
    pub fn tour(&self, solution: &Solution) -> Option<Vec<u32>> {
        let mut links = Vec::with_capacity(self.ports());
        for port in 0..self.ports() as u32 {
            let mut heavy = solution.steps(port).iter().filter(|step| step.value > 0.5);
            links.push([
                heavy.next()?.to,
                heavy.next().filter(|_| heavy.next().is_none())?.to,
            ]);
        }
        let ports = &self.shared.ports;
        let sides = ports.len() / ports.costs().len();
        // From a city's arriving port, the way forwards leads to its leaving port.
        let walk = crate::support::links::walk(&links, 0, usize::from(links[0][1] == 1));
        let nodes: Vec<u32> = walk.step_by(sides).map(|port| ports.node(port)).collect();
        (nodes.len() == ports.costs().len()).then(|| ports.layout.cities(&nodes))
    }
}

/// The column of an edge, unless it is missing.
pub(super) fn column(ports: &Ports, a: u32, b: u32) -> Option<Column> {
    let edge @ Edge { cost, .. } = ports.edge(a, b);
    let is_fixed = !ports.is_ordinary(&edge);
    let cost = if cost == FIXED { 0 } else { cost };
    (!is_fixed || cost <= 0).then_some(Column {
        a,
        b,
        cost,
        is_fixed,
    })
}

/// The unit that puts the programme's costs in the range where a solver's tolerances work.
fn unit(ports: &Ports, columns: &[Column]) -> f64 {
    let free = columns.iter().filter(|at| !at.is_fixed);
    let mut sizes: Vec<i64> = free
        .map(|at| ports.cost(at.a, at.b).abs())
        .filter(|&size| size > 0)
        .collect();
    sizes.sort_unstable();
    let [typical, largest] = [sizes.get(sizes.len() / 2), sizes.last()]
        .map(|size| *size.unwrap_or(&ports.precision) as f64);
    (typical / TYPICAL_COST).max(largest / LARGEST_COST)
}

//! Python's view of `tspmeta_core::rules` and of the searches on them.

use std::sync::Arc;

use numpy::{
    IntoPyArray, PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray1, PyReadonlyArray2,
    PyUntypedArrayMethods,
};
use pyo3::prelude::*;
use tspmeta_core::costs::Source;
use tspmeta_core::rules::{self, Objective, Rules, Score, TimeRules};
use tspmeta_core::search::ruled::{self, Annealer, Beam, Candidates, Width};
use tspmeta_core::{Control, NONE, Random};

use crate::arrays;
use crate::context::{Context, KernelStopped, input_error};
use crate::costs::{Data, EXPLICIT, points, table};

type RouteArray<'py> = Bound<'py, PyArray1<i32>>;
type Floats<'py> = PyReadonlyArray1<'py, f64>;
type ScoreTuple = (i64, i64, i64, i64, i64);

/// The fields of `_driver.objective.NativeRules`.
#[derive(FromPyObject)]
struct PyRules<'py> {
    data: Data<'py>,
    metric: String,
    symmetric: bool,
    integral: bool,
    closed: bool,
    start: Option<u32>,
    end: Option<u32>,
    required: Vec<(u32, u32)>,
    before: PyReadonlyArray2<'py, i32>,
    together: Vec<Vec<u32>>,
    choice: Vec<i32>,
    is_compulsory: Vec<bool>,
    prizes: Vec<f64>,
    budget: f64,
    allow_late: bool,
    timing: Option<PyTiming<'py>>,
}

/// The fields of `_model.rules.timing.Timing`.
#[derive(FromPyObject)]
struct PyTiming<'py> {
    opens: Floats<'py>,
    closes: Floats<'py>,
    service: Floats<'py>,
    times: Option<PyReadonlyArray2<'py, f64>>,
    speed: f64,
    is_whole: bool,
    tolerance: f64,
}

fn pairs(array: &PyReadonlyArray2<'_, i32>, len: usize) -> PyResult<Vec<(u32, u32)>> {
    let cities = arrays::cities(array, len)?;
    Ok(cities
        .chunks_exact(2)
        .map(|pair| (pair[0], pair[1]))
        .collect())
}

impl PyRules<'_> {
    fn objective(&self, py: Python<'_>, source: Source, context: &Context) -> PyResult<Objective> {
        let matrix = self
            .timing
            .as_ref()
            .and_then(|timing| timing.times.as_ref());
        let matrix = matrix.map(|times| table(times, false, false)).transpose()?;
        let times = self.timing.as_ref().map(|timing| {
            let [opens, closes, service] =
                [&timing.opens, &timing.closes, &timing.service].map(arrays::elements);
            PyResult::Ok(TimeRules {
                travel: matrix.as_ref().map_or(source, Source::Floats),
                speed: timing.speed,
                opens: opens?,
                closes: closes?,
                service: service?,
                is_whole: timing.is_whole,
                tolerance: timing.tolerance,
            })
        });
        let rules = Rules {
            closed: self.closed,
            start: self.start,
            end: self.end,
            required: self.required.clone(),
            before: pairs(&self.before, source.cities())?,
            together: self.together.clone(),
            choice: self
                .choice
                .iter()
                .map(|&choice| u32::try_from(choice).unwrap_or(NONE))
                .collect(),
            is_compulsory: &self.is_compulsory,
            prizes: &self.prizes,
            budget: self.budget,
            times: times.transpose()?,
            allow_late: self.allow_late,
        };
        context
            .run(py, |control| Objective::new(source, rules, control))?
            .map_err(input_error)
    }
}

/// Scores routes, and decodes orders into them.
#[pyclass(name = "Objective", module = "tspmeta._native.rules", frozen)]
struct PyObjective {
    objective: Arc<Objective>,
    context: Py<Context>,
}

impl PyObjective {
    fn route(&self, route: &PyReadonlyArray1<'_, i32>) -> PyResult<Vec<u32>> {
        let cities = arrays::cities(route, self.objective.cities())?;
        match self.objective.is_route(&cities) {
            true => Ok(cities),
            false => Err(input_error(
                "a route has the fixed ends, and at most one city of a choice",
            )),
        }
    }

    fn run<T: Send>(
        &self,
        py: Python<'_>,
        kernel: impl FnOnce(&Control) -> Option<T> + Send,
    ) -> PyResult<T> {
        self.context
            .get()
            .run(py, kernel)?
            .ok_or_else(|| KernelStopped::new_err(()))
    }
}

#[pymethods]
impl PyObjective {
    #[new]
    fn new(py: Python<'_>, rules: PyRules<'_>, context: Py<Context>) -> PyResult<Self> {
        let convert = |source: Source| rules.objective(py, source, context.get());
        let objective =
            match &rules.data {
                Data::Integers(matrix) => {
                    convert(Source::Integers(&table(matrix, rules.symmetric, true)?))
                }
                Data::Floats(matrix) if rules.metric == EXPLICIT => convert(Source::Floats(
                    &table(matrix, rules.symmetric, rules.integral)?,
                )),
                Data::Floats(array) => convert(Source::Points(&points(array, &rules.metric)?)),
            };
        Ok(Self {
            objective: Arc::new(objective?),
            context,
        })
    }

    /// The breaches, the excess length, the lateness, the negated prize and the length.
    fn score(&self, route: PyReadonlyArray1<'_, i32>) -> PyResult<ScoreTuple> {
        let score = self.objective.score(&self.route(&route)?);
        Ok((
            score.breaches,
            score.excess,
            score.lateness,
            score.loss,
            score.length,
        ))
    }

    fn fitness(&self, score: ScoreTuple) -> i64 {
        let (breaches, excess, lateness, loss, length) = score;
        self.objective.fitness(Score {
            breaches,
            excess,
            lateness,
            loss,
            length,
        })
    }

    fn decode<'py>(
        &self,
        py: Python<'py>,
        tour: PyReadonlyArray1<'_, i32>,
    ) -> PyResult<RouteArray<'py>> {
        let tour = arrays::tour(&tour, self.objective.tour_len())?;
        Ok(arrays::tour_array(py, self.objective.decode(&tour).0))
    }

    /// The fitness of each tour's route.
    fn evaluate<'py>(
        &self,
        py: Python<'py>,
        tours: PyReadonlyArray2<'_, i32>,
    ) -> PyResult<Bound<'py, PyArray1<i64>>> {
        let (len, mut fitness) = (self.objective.tour_len(), vec![0; tours.shape()[0]]);
        let tours = arrays::tours(&tours, len, self.context.get())?;
        self.context.get().run(py, |control| {
            let rows = tours.chunks_exact(len).zip(&mut fitness);
            control.for_each(
                rows,
                60 * len,
                || (),
                |(), (tour, fitness)| {
                    *fitness = self.objective.fitness(self.objective.decode(tour).1);
                },
            );
        })?;
        Ok(fitness.into_pyarray(py))
    }

    fn edge_problem<'py>(
        &self,
        py: Python<'py>,
        route: PyReadonlyArray1<'_, i32>,
    ) -> PyResult<(RouteArray<'py>, Bound<'py, PyArray2<i64>>)> {
        let route = self.route(&route)?;
        if route.is_empty() {
            return Err(input_error("the route is empty"));
        }
        let (nodes, costs) = self.run(py, |control| {
            Some(self.objective.edge_problem(&route, control))
        })?;
        let costs = costs.into_pyarray(py).reshape([nodes.len(); 2])?;
        Ok((arrays::tour_array(py, nodes), costs))
    }

    /// The steps in a unit of length, and the most that rounding adds to a route.
    #[getter]
    fn scale(&self) -> (f64, i64) {
        self.objective.scale()
    }

    /// The greatest lateness by which anything can be proven.
    #[getter]
    fn most_trusted_lateness(&self) -> i64 {
        self.objective.most_trusted_lateness()
    }
}

/// The candidate lists that annealers share.
#[pyclass(name = "Candidates", module = "tspmeta._native.rules", frozen)]
struct PyCandidates {
    objective: Py<PyObjective>,
    candidates: Arc<Candidates>,
}

#[pymethods]
impl PyCandidates {
    #[new]
    fn new(py: Python<'_>, objective: Py<PyObjective>) -> PyResult<Self> {
        let shared = objective.get();
        let candidates = shared.run(py, |control| {
            Candidates::new(Arc::clone(&shared.objective), control)
        })?;
        Ok(Self {
            objective,
            candidates: Arc::new(candidates),
        })
    }
}

/// Routes that are annealed side by side, and then crossed.
#[pyclass(name = "Annealers", module = "tspmeta._native.rules")]
struct PyAnnealers {
    candidates: Py<PyCandidates>,
    members: Vec<Annealer>,
}

impl PyAnnealers {
    fn context(candidates: &Py<PyCandidates>) -> &Context {
        candidates.get().objective.get().context.get()
    }
}

#[pymethods]
impl PyAnnealers {
    #[new]
    fn new(candidates: Py<PyCandidates>) -> Self {
        Self {
            candidates,
            members: Vec::new(),
        }
    }

    fn __len__(&self) -> usize {
        self.members.len()
    }

    /// Adds members that start from `route`, which may be empty.
    fn add(
        &mut self,
        route: PyReadonlyArray1<'_, i32>,
        count: usize,
        is_hopelessly_late: bool,
        seed: u64,
    ) -> PyResult<()> {
        let shared = self.candidates.get();
        let (route, known) = (shared.objective.get().route(&route)?, self.members.len());
        for row in 0..count {
            let mut member = Annealer::new(
                Arc::clone(&shared.candidates),
                &route,
                is_hopelessly_late,
                Random::stream(seed, row),
            );
            self.members[..known]
                .last()
                .inspect(|other| member.learn_from(other));
            self.members.push(member);
        }
        Ok(())
    }

    /// Anneals the members from `first` on, from one point of the cooling to another.
    fn advance(
        &mut self,
        py: Python<'_>,
        first: usize,
        steps: usize,
        start: f64,
        end: f64,
    ) -> PyResult<()> {
        Self::context(&self.candidates).run(py, |control| {
            control.for_each(
                self.members.iter_mut().skip(first),
                1_000_000,
                || (),
                |(), member| member.advance(steps, start..end, control),
            );
        })
    }

    /// Lets the best member end on steps that heed the routes' true ranks.
    fn settle(&mut self, py: Python<'_>, steps: usize) -> PyResult<()> {
        self.cull(1);
        Self::context(&self.candidates).run(py, |control| {
            self.members
                .iter_mut()
                .for_each(|member| member.settle(steps, control))
        })
    }

    /// Crosses each member with another. Returns the children made, and the members that gained.
    fn breed(&mut self, py: Python<'_>, children: usize, seed: u64) -> PyResult<(usize, usize)> {
        Self::context(&self.candidates).run(py, |control| {
            ruled::breed(&mut self.members, children, seed, control)
        })
    }

    /// Keeps the members whose best routes are best.
    fn cull(&mut self, count: usize) {
        self.members
            .sort_by_key(|member| (member.best_score().is_none(), member.best_score()));
        self.members.truncate(count);
    }

    /// The best route of all; empty if there is none yet.
    fn best<'py>(&self, py: Python<'py>) -> RouteArray<'py> {
        let scored = self
            .members
            .iter()
            .filter(|member| member.best_score().is_some());
        arrays::tour_array(
            py,
            scored
                .min_by_key(|member| member.best_score())
                .map(Annealer::best)
                .unwrap_or_default(),
        )
    }
}

/// Beam search, and the bounds that it needs.
#[pyclass(name = "Beam", module = "tspmeta._native.rules", frozen)]
struct PyBeam {
    objective: Py<PyObjective>,
    beam: Beam,
}

#[pymethods]
impl PyBeam {
    #[new]
    fn new(py: Python<'_>, objective: Py<PyObjective>) -> PyResult<Self> {
        let shared = objective.get();
        let beam = shared.run(py, |control| {
            Beam::new(Arc::clone(&shared.objective), control)
        })?;
        Ok(Self { objective, beam })
    }

    /// A better route if one was found, whether none is better still, whether memory ran out,
    /// and the labels made.
    fn search<'py>(
        &self,
        py: Python<'py>,
        known: Option<PyReadonlyArray1<'_, i32>>,
        labels: usize,
        bytes: usize,
        is_for_proof: bool,
    ) -> PyResult<(Option<RouteArray<'py>>, bool, bool, usize)> {
        let (shared, width) = (
            self.objective.get(),
            Width {
                labels,
                bytes,
                is_for_proof,
            },
        );
        let known = known.map(|route| shared.route(&route)).transpose()?;
        let outcome = shared.run(py, |control| {
            Some(self.beam.search(known.as_deref(), width, control))
        })?;
        let route = outcome.route.map(|route| arrays::tour_array(py, route));
        Ok((
            route,
            outcome.is_complete,
            outcome.is_too_large,
            outcome.labels,
        ))
    }
}

/// Cities of which each must precede the next, and the last the first; or none.
#[pyfunction]
fn circle(cities: usize, before: PyReadonlyArray2<'_, i32>) -> PyResult<Vec<u32>> {
    Ok(rules::circle(cities, &pairs(&before, cities)?))
}

/// Fills `tspmeta._native.rules`.
pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("MOST_PROVEN_CITIES", rules::MOST_PROVEN_CITIES)?;
    module.add_class::<PyObjective>()?;
    module.add_class::<PyCandidates>()?;
    module.add_class::<PyAnnealers>()?;
    module.add_class::<PyBeam>()?;
    add_functions!(module: circle)
}

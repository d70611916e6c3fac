//! The closed, integer problem that every method searches.
//!
//! Integers make gains exact, so no search cycles on rounding noise. `special` folds the route's
//! shape into the costs, so kernels know nothing of it.

mod directions;
mod distances;
mod legs;
mod lookup;
mod matrix;
mod metric;
mod plane;
mod points;
mod scale;
mod special;

pub use distances::distance_matrix;
pub use legs::{Legs, Source, Steps, unit_within};
pub(crate) use lookup::with_lookup;
pub use matrix::Table;
pub use metric::{Metric, Norm};
pub use plane::Plane;
pub use points::Points;
pub use scale::{Entry, Length, Scale};
use special::SpecialEdges;
pub use special::{CityFilter, Shape, Shortcuts};

use crate::{Control, edges};

/// The most cities whose costs are cached in a matrix. Beyond it, cache misses cost more than
/// square roots do.
const CACHED_CITIES: usize = 700;
/// From this dimension on, a distance costs more than a cache miss and a spatial index is little
/// better than a scan. Such points are cached up to a larger number, and then searched as a matrix.
const HIGH_DIMENSION: usize = 12;
const CACHED_CITIES_IN_HIGH_DIMENSION: usize = 5_000;

/// Why costs could not be built.
#[derive(Debug, thiserror::Error)]
pub enum CostError {
    /// No metric has this name.
    #[error("unknown metric {0:?}")]
    UnknownMetric(String),
    /// The points do not suit the metric.
    #[error("the metric {metric} needs {needed} coordinates per point, not {found}")]
    Dimension {
        /// The metric's name.
        metric: String,
        /// The coordinates that it needs.
        needed: usize,
        /// The coordinates given.
        found: usize,
    },
    /// A row holds NaN or an infinity that means nothing.
    #[error("row {0} holds a value that is not a finite number")]
    NotFinite(usize),
    /// There are no cities, or the matrix is not square.
    #[error("costs need at least one point, or a square matrix")]
    Empty,
    /// Distances overflow a float.
    #[error("the values are so far apart that their distances overflow; scale them down")]
    TooWide,
    /// A required edge is a loop, is out of range or is a city's third.
    #[error("no route can hold the required edge ({0}, {1})")]
    Required(u32, u32),
    /// The matrix cannot be allocated.
    #[error("a cost matrix of {0} cities does not fit in memory")]
    Memory(usize),
    /// The deadline or an interruption came first.
    #[error("the conversion was stopped")]
    Stopped,
}

impl CostError {
    fn unless_stopped(control: &Control) -> Result<(), Self> {
        if control.stopped() {
            Err(Self::Stopped)
        } else {
            Ok(())
        }
    }
}

/// The integer cost of every edge.
pub struct Costs {
    len: usize,
    /// Row-major, with the route's shape folded in; empty for many points.
    matrix: Vec<i64>,
    points: Option<Points<'static>>,
    plane: Option<Plane>,
    symmetric: bool,
    special: SpecialEdges,
    scale: Scale,
    /// A distance of one between `points` in the user's units, if they had to be rescaled.
    rescaled_by: Option<f64>,
}

fn zeroed_matrix(len: usize) -> Result<Vec<i64>, CostError> {
    Vec::<i64>::new()
        .try_reserve_exact(len * len)
        .map_err(|_| CostError::Memory(len))?;
    Ok(vec![0; len * len])
}

impl Costs {
    /// Costs between points, in memory that grows linearly.
    pub fn from_points(
        mut points: Points,
        shape: &Shape,
        control: &Control,
    ) -> Result<Self, CostError> {
        if points.is_empty() {
            return Err(CostError::Empty);
        }
        CostError::unless_stopped(control)?;
        let len = points.len() + usize::from(shape.open);
        let (mut diameter, mut rescaled_by) = (points.diameter(), None);
        if !diameter.is_finite() {
            return Err(CostError::TooWide);
        }
        if !points::SAFE_SPAN.contains(&diameter)
            && let Some((rescaled, length)) = points.rescaled()
        {
            (diameter, rescaled_by) = (rescaled.diameter(), Some(length));
            points = rescaled;
        }
        let scale = Scale::of_points(&points, diameter, shape);
        let special = SpecialEdges::new(shape, points.len())?;
        let mut costs = Self {
            len,
            matrix: Vec::new(),
            plane: Plane::of(&points, scale.unit),
            points: Some(points.into_owned()),
            symmetric: true,
            special,
            scale,
            rescaled_by,
        };
        costs.cache_if_small(control);
        Ok(costs)
    }

    fn cache_if_small(&mut self, control: &Control) {
        let dimension = self.points.as_ref().map_or(0, Points::dimension);
        if dimension >= HIGH_DIMENSION && self.len <= CACHED_CITIES_IN_HIGH_DIMENSION {
            if let Some(matrix) = self.mirrored_matrix(dimension, control) {
                (self.matrix, self.points) = (matrix, None);
            }
        } else if self.len <= CACHED_CITIES {
            self.matrix = self.mirrored_matrix(dimension, control).unwrap_or_default();
        }
    }

    /// The matrix of points, with each distance worked out once. `None` if out of memory.
    fn mirrored_matrix(&self, dimension: usize, control: &Control) -> Option<Vec<i64>> {
        /// Rows that are filled together, so that each point is fetched once for all of them.
        const BAND: usize = 16;
        let len = self.len;
        let mut matrix = zeroed_matrix(len).ok()?;
        let bands = matrix.chunks_mut(BAND * len).zip((0..len).step_by(BAND));
        control.for_each(
            bands,
            BAND * len * dimension,
            || (),
            |(), (band, first)| {
                for to in (0..len.min(first + BAND))
                    .take_while(|to| to % 128 != 127 || !control.stopped())
                {
                    for (row, from) in band
                        .chunks_exact_mut(len)
                        .zip(first..)
                        .skip(to.saturating_sub(first))
                    {
                        crate::support::meter::count(1);
                        row[to] = self.compute(from as u32, to as u32);
                    }
                }
            },
        );
        for first in (0..len).step_by(BAND).take_while(|_| !control.stopped()) {
            for from in first..len {
                for to in first..from.min(first + BAND) {
                    matrix[to * len + from] = matrix[from * len + to];
                }
            }
        }
        Some(matrix)
    }

    /// The costs among the points in `kept`, numbered in that order; `None` for a matrix.
    ///
    /// Every city with a required edge must be kept. The helper city stays, and stays last.
    pub fn subset(&self, kept: &[u32], control: &Control) -> Option<Self> {
        let points = Some(self.points.as_ref()?.subset(kept));
        let mut costs = Self {
            len: kept.len() + self.len - self.located() as usize,
            matrix: Vec::new(),
            points,
            special: self.special.subset(kept),
            ..*self
        };
        if self.plane.is_none() {
            costs.cache_if_small(control);
        }
        Some(costs)
    }

    /// The number of cities, the helper city included.
    #[inline(always)]
    #[expect(clippy::len_without_is_empty, reason = "there is always a city")]
    pub fn len(&self) -> usize {
        self.len
    }

    /// The cost of going from `a` to `b`.
    #[inline(always)]
    pub fn get(&self, a: u32, b: u32) -> i64 {
        crate::support::meter::count(1);
        match self.matrix.get(a as usize * self.len + b as usize) {
            Some(&cost) => cost,
            None => self.compute(a, b),
        }
    }

    /// The costs out of one city. There must be a matrix.
    #[inline(always)]
    pub(crate) fn row(&self, from: u32) -> &[i64] {
        &self.matrix[from as usize * self.len..][..self.len]
    }

    #[inline]
    fn compute(&self, a: u32, b: u32) -> i64 {
        let points = self.points.as_ref().expect("a city beyond the matrix");
        let bonus = if self.special.partners(a).contains(&b) {
            self.scale.penalty
        } else {
            0
        };
        if self.is_free(a, b) {
            return -bonus;
        }
        let cost = match (self.plane, points.at(a), points.at(b)) {
            (Some(plane), &[ax, ay], &[bx, by]) => plane.between([ax, ay], [bx, by]),
            _ => self.steps(points.distance(a, b)),
        };
        cost - bonus
    }

    /// A distance between points as an integer cost.
    #[inline]
    pub fn steps(&self, distance: f64) -> i64 {
        (distance * self.scale.unit + 0.5) as i64
    }

    /// The least that an edge, other than a shortcut, costs between points so far apart in their norm.
    #[inline(always)]
    pub(crate) fn least_cost(&self, separation: f64) -> i64 {
        if let Some(plane) = self.plane {
            return plane.cost(separation);
        }
        let metric = self
            .points
            .as_ref()
            .map_or(Metric::Euclidean, Points::metric);
        // Under GEO even two cities in one place are a kilometre apart.
        self.steps(
            metric
                .finish(separation)
                .max(f64::from(metric == Metric::Geo)),
        )
    }

    /// The length of a closed tour.
    pub fn tour_length(&self, tour: &[u32]) -> i64 {
        if self.matrix.is_empty() {
            return edges(tour).map(|(a, b)| self.compute(a, b)).sum();
        }
        edges(tour)
            .map(|(a, b)| self.matrix[a as usize * self.len + b as usize])
            .sum()
    }

    /// All costs, row-major.
    pub fn to_matrix(&self, control: &Control) -> Result<Vec<i64>, CostError> {
        let mut matrix = zeroed_matrix(self.len)?;
        let rows = matrix.chunks_exact_mut(self.len).zip(0..self.len as u32);
        control.for_each(
            rows,
            5 * self.len,
            || (),
            |(), (row, from)| {
                for (cost, to) in row.iter_mut().zip(0..) {
                    *cost = self.get(from, to);
                }
            },
        );
        Ok(matrix)
    }

    /// Whether every edge costs the same both ways.
    #[inline(always)]
    pub fn is_symmetric(&self) -> bool {
        self.symmetric
    }

    /// The power of two that the costs can be multiplied by without a tour's length overflowing.
    pub fn precision(&self) -> i64 {
        scale::precision(self.ceiling() - self.floor(), self.len)
    }

    /// A length in the user's units that no route is below, if no tour is below `steps`.
    pub fn least_length(&self, steps: i64) -> Length {
        let least = (self.scale).least_length(steps + self.special.bonuses * self.scale.penalty);
        let (Length::Real(rescaled), Some(length)) = (least, self.rescaled_by) else {
            return least;
        };
        // More than underflow can take from a measured length, in any number of dimensions.
        let underflow = self.len as f64 * f64::MIN_POSITIVE / 1e9;
        Length::Real((rescaled * length - underflow).max(0.0))
    }

    /// How these costs relate to the user's.
    pub fn scale(&self) -> Scale {
        let mut scale = self.scale;
        scale.unit = (scale.unit / self.rescaled_by.unwrap_or(1.0)).min(f64::MAX);
        scale
    }

    /// The points behind the costs, if any. The helper city has none.
    pub fn points(&self) -> Option<&Points<'static>> {
        self.points.as_ref()
    }

    /// Where a city lies, if [`Self::plane`] prices its edges, apart from its shortcuts.
    pub fn in_plane(&self, city: u32) -> Option<[f64; 2]> {
        let points = self.plane.and(self.points.as_ref())?;
        (city < self.located()).then(|| [0, 1].map(|axis| points.at(city)[axis]))
    }

    /// The fast formula for the points, if they have one.
    pub fn plane(&self) -> Option<Plane> {
        self.plane
    }
}

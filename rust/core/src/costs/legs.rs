//! Integer amounts for the legs of routes that may have any number of them.
//!
//! [`super::Costs`] takes constants off, which is fair only if all routes have equally many edges.
//! Here an amount is just multiplied by a power of two, so that sums can be held against a limit.

use super::{CostError, Entry, Plane, Points, Table, points, zeroed_matrix};
use crate::Control;

/// The most points whose legs are cached: in a plane, and with a slower formula.
const CACHED_IN_PLANE: usize = 300;
const CACHED_ELSEWHERE: usize = 1_500;
/// A matrix's largest value is a stand-in for "no road" if it is so many routes above the rest.
const STAND_IN_GAP: f64 = 1024.0;

/// The user's numbers for every leg.
#[derive(Clone, Copy)]
pub enum Source<'a> {
    /// Distances.
    Points(&'a Points<'a>),
    /// A whole matrix with no missing edge.
    Integers(&'a Table<'a, i64>),
    /// Any other matrix.
    Floats(&'a Table<'a, f64>),
}

/// The range of a source's values.
#[derive(Clone, Copy, Default)]
pub struct Survey {
    /// No value is lower, and it is not positive.
    pub low: f64,
    /// No value is higher, missing edges aside, and it is not negative.
    pub high: f64,
    /// What higher values may be cut to without making a route with one of them the shorter.
    pub cap: f64,
    /// Whether any edge is missing.
    pub has_missing: bool,
}

impl Source<'_> {
    /// The number of cities.
    pub fn cities(self) -> usize {
        match self {
            Self::Points(points) => points.len(),
            Self::Integers(table) => table.cities(),
            Self::Floats(table) => table.cities(),
        }
    }

    /// Whether every leg is the same both ways.
    pub fn is_symmetric(self) -> bool {
        match self {
            Self::Points(_) => true,
            Self::Integers(table) => table.symmetric,
            Self::Floats(table) => table.symmetric,
        }
    }

    /// Whether every value is a whole number.
    pub fn is_whole(self) -> bool {
        match self {
            Self::Points(points) => points.metric().is_integral(),
            Self::Integers(_) => true,
            Self::Floats(table) => table.whole,
        }
    }

    /// Finds the range. `None` if stopped.
    pub fn survey(self, control: &Control) -> Option<Survey> {
        match self {
            Self::Points(points) => {
                let rescaled = points.rescaled();
                let high = rescaled.map_or(points.diameter(), |(far, unit)| far.diameter() * unit);
                Some(Survey {
                    high,
                    cap: high,
                    ..Survey::default()
                })
            }
            Self::Integers(table) => survey(table, control),
            Self::Floats(table) => survey(table, control),
        }
    }
}

fn survey<T: Entry>(table: &Table<T>, control: &Control) -> Option<Survey> {
    let (mut found, mut second) = (Survey::default(), 0f64);
    for from in 0..table.cities() {
        control.go_on()?;
        for value in table.off_diagonal(from).into_iter().flatten() {
            let value = value.float();
            if value < found.low {
                found.low = value;
            } else if value == f64::INFINITY {
                found.has_missing = true;
            } else if value > second && value != found.high {
                (second, found.high) = (value.min(found.high), value.max(found.high));
            }
        }
    }
    let above_any_route = 2.0 * table.cities() as f64 * (second - found.low);
    let is_stand_in = above_any_route > 0.0 && found.high > STAND_IN_GAP * above_any_route;
    found.cap = if is_stand_in {
        above_any_route
    } else {
        found.high
    };
    Some(found)
}

/// How a source's values become steps.
#[derive(Clone, Copy)]
pub struct Steps {
    /// The steps in one unit of the source's.
    pub unit: f64,
    /// No leg gets more steps than this, unless it is missing.
    pub most: i64,
    /// The steps of a missing edge.
    pub missing: i64,
}

/// The steps of every leg. Nodes beyond the cities are at no distance from any other.
#[derive(Default)]
pub struct Legs {
    len: usize,
    matrix: Vec<i64>,
    plane: Option<(Plane, Vec<[f64; 2]>)>,
    points: Option<Points<'static>>,
    unit: f64,
}

impl Legs {
    /// Converts a source for `len` nodes. Many points get no matrix.
    pub fn new(
        source: Source,
        len: usize,
        steps: Steps,
        control: &Control,
    ) -> Result<Self, CostError> {
        let legs = Self {
            len,
            unit: steps.unit,
            ..Self::default()
        };
        match source {
            Source::Points(points) => legs.of_points(points, control),
            Source::Integers(table) => legs.of_table(table, steps, control),
            Source::Floats(table) => legs.of_table(table, steps, control),
        }
    }

    fn of_points(mut self, points: &Points, control: &Control) -> Result<Self, CostError> {
        let is_safe = points::SAFE_SPAN.contains(&points.diameter());
        self.plane = (Plane::of(points, self.unit).filter(|_| is_safe))
            .map(|plane| (plane, points.coordinates().as_chunks().0.to_vec()));
        self.points = Some(points.clone().into_owned());
        let most_cached = if self.plane.is_some() {
            CACHED_IN_PLANE
        } else {
            CACHED_ELSEWHERE
        };
        if self.len <= most_cached {
            self.matrix = self.filled(control, |from, row| {
                (row.iter_mut().zip(0..))
                    .for_each(|(leg, to)| *leg = self.compute(from as u32, to));
            })?;
        }
        Ok(self)
    }

    fn of_table<T: Entry>(
        mut self,
        table: &Table<T>,
        steps: Steps,
        control: &Control,
    ) -> Result<Self, CostError> {
        let convert = |entry: T| match entry.is_missing() {
            true => steps.missing,
            false if T::INTEGRAL && steps.unit == 1.0 => entry.steps(T::ZERO, 1.0).min(steps.most),
            false => ((entry.float() * steps.unit).round() as i64).min(steps.most),
        };
        self.matrix = self.filled(control, |from, row| {
            if from < table.cities() {
                (row.iter_mut().zip(table.row(from)))
                    .for_each(|(leg, &entry)| *leg = convert(entry));
            }
        })?;
        Ok(self)
    }

    fn filled(
        &self,
        control: &Control,
        fill: impl Fn(usize, &mut [i64]) + Sync,
    ) -> Result<Vec<i64>, CostError> {
        let mut matrix = zeroed_matrix(self.len)?;
        let rows = matrix.chunks_exact_mut(self.len).enumerate();
        control.for_each(
            rows,
            4 * self.len,
            || (),
            |(), (from, row)| {
                fill(from, row);
                row[from] = 0;
            },
        );
        CostError::unless_stopped(control).map(|()| matrix)
    }

    /// The steps from `a` to `b`.
    #[inline(always)]
    pub fn get(&self, a: u32, b: u32) -> i64 {
        crate::support::meter::count(1);
        match self.matrix.get(a as usize * self.len + b as usize) {
            Some(&steps) => steps,
            None => self.compute(a, b),
        }
    }

    #[inline(always)]
    fn compute(&self, a: u32, b: u32) -> i64 {
        if let Some((plane, at)) = &self.plane
            && let (Some(&a), Some(&b)) = (at.get(a as usize), at.get(b as usize))
        {
            return plane.between(a, b);
        }
        self.compute_slowly(a, b)
    }

    #[inline(never)]
    fn compute_slowly(&self, a: u32, b: u32) -> i64 {
        let points = self
            .points
            .as_ref()
            .filter(|points| (a.max(b) as usize) < points.len());
        points.map_or(0, |points| (points.distance(a, b) * self.unit + 0.5) as i64)
    }

    /// The points behind the legs, if any.
    pub fn points(&self) -> Option<&Points<'static>> {
        self.points.as_ref()
    }
}

/// The steps in one unit, so that values up to `largest` fit in `room`: one for whole numbers
/// that fit as they are, and else a power of two.
pub fn unit_within(room: i64, largest: f64, is_whole: bool) -> f64 {
    if is_whole && largest < room.min(1 << 53) as f64 {
        1.0
    } else {
        super::scale::unit_for(largest, room.min(1 << 52))
    }
}

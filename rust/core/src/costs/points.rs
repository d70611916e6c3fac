//! Points under a metric, at any scale that floats can hold.

use std::borrow::Cow;
use std::ops::Range;

use super::metric::{EARTH_RADIUS_KM, TSPLIB_RADIUS_KM};
use super::{CostError, Metric};

/// Unless a coordinate is below this and not zero, no square of a difference underflows.
const TINY_COORDINATE: f64 = power_of_two(-300);
/// A sum of squares below this may have lost terms, and is redone with magnified differences.
const TINY_TOTAL: f64 = power_of_two(-800);
const MAGNIFICATION: f64 = power_of_two(600);
/// Points that span a distance in this range are safe to search, in single precision too.
pub(super) const SAFE_SPAN: Range<f64> = power_of_two(-64)..power_of_two(64);

const fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

/// The unit vector that points the same way, or zero.
fn direction(vector: &[f64]) -> impl Iterator<Item = f64> {
    // Dividing by the largest entry first keeps the squares of tiny ones from vanishing.
    let largest = vector
        .iter()
        .fold(f64::MIN_POSITIVE, |most, value| most.max(value.abs()));
    let squares = vector.iter().map(|value| (value / largest).powi(2));
    let length = squares.sum::<f64>().sqrt().max(f64::MIN_POSITIVE);
    vector.iter().map(move |value| value / largest / length)
}

/// Points under a metric.
#[derive(Clone)]
pub struct Points<'a> {
    metric: Metric,
    dimension: usize,
    /// Row-major; on a globe and for cosines, positions on the unit sphere.
    coordinates: Cow<'a, [f64]>,
    /// Latitude and longitude in radians, on a globe only.
    angles: Vec<[f64; 2]>,
    /// Whether [`Metric::finish`] gives every distance: not for `Geo`, or if squares may underflow.
    is_regular: bool,
}

impl<'a> Points<'a> {
    /// Takes row-major `coordinates`, `dimension` to a point.
    pub fn new(coordinates: &'a [f64], dimension: usize, metric: &str) -> Result<Self, CostError> {
        let metric = Metric::parse(metric, dimension)?;
        let is_ordinary = coordinates.iter().fold(true, |all, value| {
            let size = value.abs();
            all & (size <= f64::MAX) & ((size >= TINY_COORDINATE) | (size == 0.0))
        });
        if !is_ordinary && let Some(index) = coordinates.iter().position(|v| !v.is_finite()) {
            return Err(CostError::NotFinite(index / dimension));
        }
        let is_regular = is_ordinary && metric != Metric::Geo;
        if !metric.is_spherical() {
            return Ok(Self {
                metric,
                dimension,
                coordinates: match metric {
                    Metric::Cosine => coordinates
                        .chunks_exact(dimension)
                        .flat_map(direction)
                        .collect(),
                    _ => coordinates.into(),
                },
                angles: vec![],
                is_regular,
            });
        }
        let angles: Vec<_> = coordinates
            .chunks_exact(2)
            .map(|place| [metric.radians(place[0]), metric.radians(place[1])])
            .collect();
        let coordinates = angles
            .iter()
            .flat_map(|[lat, lon]| [lat.cos() * lon.cos(), lat.cos() * lon.sin(), lat.sin()])
            .collect();
        Ok(Self {
            metric,
            dimension: 3,
            coordinates,
            angles,
            is_regular,
        })
    }

    /// The same points, with their own copy of the coordinates.
    pub fn into_owned(self) -> Points<'static> {
        Points {
            coordinates: self.coordinates.into_owned().into(),
            metric: self.metric,
            dimension: self.dimension,
            angles: self.angles,
            is_regular: self.is_regular,
        }
    }

    /// The number of points.
    pub fn len(&self) -> usize {
        self.coordinates.len() / self.dimension
    }

    /// Whether there are no points.
    pub fn is_empty(&self) -> bool {
        self.coordinates.is_empty()
    }

    /// The metric.
    pub fn metric(&self) -> Metric {
        self.metric
    }

    /// The number of coordinates in [`Self::at`].
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// Where a point lies in the space of the metric's norm.
    #[inline(always)]
    pub fn at(&self, point: u32) -> &[f64] {
        &self.coordinates[point as usize * self.dimension..][..self.dimension]
    }

    /// All points' coordinates, row by row.
    pub(super) fn coordinates(&self) -> &[f64] {
        &self.coordinates
    }

    /// Whether every distance follows from its norm's total by [`Metric::finish`].
    pub(super) fn is_regular(&self) -> bool {
        self.is_regular
    }

    /// The distance between two points.
    #[inline]
    pub fn distance(&self, a: u32, b: u32) -> f64 {
        if self.is_regular {
            self.metric
                .finish(self.metric.norm().between(self.at(a), self.at(b)))
        } else if self.metric == Metric::Geo {
            self.geo_distance(a, b)
        } else {
            self.distance_without_underflow(self.at(a), self.at(b))
        }
    }

    #[inline(never)]
    fn distance_without_underflow(&self, a: &[f64], b: &[f64]) -> f64 {
        let total = self.metric.norm().between(a, b);
        let magnified = || {
            let differences = a.iter().zip(b).map(|(a, b)| (a - b) * MAGNIFICATION);
            differences.map(|gap| gap * gap).sum::<f64>().sqrt()
        };
        match self.metric {
            _ if total >= TINY_TOTAL => self.metric.finish(total),
            Metric::Euclidean => magnified() / MAGNIFICATION,
            Metric::Haversine => EARTH_RADIUS_KM * magnified() / MAGNIFICATION,
            Metric::Ceiling | Metric::Att => f64::from(a != b),
            // The others square nothing, round to zero, or are a square themselves.
            _ => self.metric.finish(total),
        }
    }

    fn geo_distance(&self, a: u32, b: u32) -> f64 {
        if a == b {
            return 0.0;
        }
        let ([lat_a, lon_a], [lat_b, lon_b]) = (self.angles[a as usize], self.angles[b as usize]);
        let (q1, q2, q3) = (
            (lon_a - lon_b).cos(),
            (lat_a - lat_b).cos(),
            (lat_a + lat_b).cos(),
        );
        let cosine = (0.5 * ((1.0 + q1) * q2 - (1.0 - q1) * q3)).clamp(-1.0, 1.0);
        (TSPLIB_RADIUS_KM * cosine.acos() + 1.0).floor()
    }

    /// The distances from `tails` to `heads`.
    pub fn distances(&self, tails: &[u32], heads: &[u32]) -> Vec<f64> {
        let edges = tails.iter().zip(heads);
        if self.dimension != 2 || !self.is_regular {
            return edges.map(|(&a, &b)| self.distance(a, b)).collect();
        }
        // A short loop keeps many reads of memory under way at once.
        let (norm, at) = (self.metric.norm(), self.coordinates.as_chunks::<2>().0);
        let totals = edges.map(|(&a, &b)| norm.between(&at[a as usize], &at[b as usize]));
        let mut distances: Vec<f64> = totals.collect();
        distances
            .iter_mut()
            .for_each(|total| *total = self.metric.finish(*total));
        distances
    }

    /// Some of the points, in a new order.
    pub(super) fn subset(&self, kept: &[u32]) -> Points<'static> {
        let coordinates = kept
            .iter()
            .flat_map(|&point| self.at(point))
            .copied()
            .collect();
        let angles = kept
            .iter()
            .filter_map(|&point| self.angles.get(point as usize))
            .copied()
            .collect();
        Points {
            coordinates,
            angles,
            ..*self
        }
    }

    /// The lowest and highest coordinate of some points, along each axis.
    pub fn extents(&self, points: impl Iterator<Item = u32>, extents: &mut Vec<(f64, f64)>) {
        extents.clear();
        extents.resize(self.dimension, (f64::INFINITY, f64::NEG_INFINITY));
        for point in points {
            for ((low, high), &value) in extents.iter_mut().zip(self.at(point)) {
                *low = if value < *low { value } else { *low };
                *high = if value > *high { value } else { *high };
            }
        }
    }

    /// A distance that no pair exceeds, unless it lies outside [`SAFE_SPAN`] and is not whole.
    pub(super) fn diameter(&self) -> f64 {
        let total =
            (self.widths().into_iter()).fold(0.0, |sum, width| self.metric.norm().add(sum, width));
        let diameter = self.metric.finish(total);
        match self.metric {
            Metric::Geo => diameter + 2.0,
            Metric::Ceiling | Metric::Att if !self.is_regular => diameter.max(1.0),
            _ => diameter,
        }
    }

    fn widths(&self) -> Vec<f64> {
        let mut extents = Vec::new();
        self.extents(0..self.len() as u32, &mut extents);
        extents.iter().map(|(low, high)| high - low).collect()
    }

    /// The points scaled exactly to a safe span, and the length here of a distance of one there.
    /// `None` if their span is safe or nothing, or if distances are rounded.
    pub(crate) fn rescaled(&self) -> Option<(Points<'static>, f64)> {
        let widths = self.widths();
        let widest = widths.iter().copied().fold(0.0, f64::max);
        if !widest.is_finite() || widest == 0.0 || SAFE_SPAN.contains(&widest) {
            return None;
        }
        let size = power_of_two((widest.log2() as i32).clamp(-1020, 1020));
        let (metric, length) = match self.metric {
            metric if metric.is_integral() => return None,
            // So small a part of the globe is flat.
            Metric::Haversine => (Metric::Euclidean, EARTH_RADIUS_KM * size),
            Metric::Cosine => (Metric::Cosine, size * size),
            metric => (metric, size),
        };
        // A coordinate that all points share could overflow, and adds nothing.
        let scaled = |(value, &width): (&f64, &f64)| if width > 0.0 { value / size } else { 0.0 };
        let points = Points {
            metric,
            coordinates: self
                .coordinates
                .iter()
                .zip(widths.iter().cycle())
                .map(scaled)
                .collect(),
            angles: Vec::new(),
            ..*self
        };
        Some((points, length))
    }
}

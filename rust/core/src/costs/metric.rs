//! The distance functions, ours and TSPLIB's.

use std::borrow::Cow;

use super::CostError;
use crate::support::vectors::widest;

const LANES: usize = 16;
const EARTH_RADIUS_KM: f64 = 6371.0088;
const TSPLIB_RADIUS_KM: f64 = 6378.388;
#[expect(clippy::approx_constant, reason = "TSPLIB defines GEO with this value")]
const TSPLIB_PI: f64 = 3.141592;

/// How the differences along the axes combine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Norm {
    /// The sum of squares.
    Squares,
    /// The sum of absolute values.
    Sum,
    /// The largest absolute value.
    Max,
}

impl Norm {
    /// Adds one axis's difference to a running total.
    #[inline(always)]
    pub fn add(self, total: f64, difference: f64) -> f64 {
        match self {
            Self::Squares => total + difference * difference,
            Self::Sum => total + difference.abs(),
            Self::Max => total.max(difference.abs()),
        }
    }

    /// The distance for a total.
    #[inline(always)]
    pub fn distance(self, total: f64) -> f64 {
        if self == Self::Squares {
            total.sqrt()
        } else {
            total
        }
    }

    /// The total over all axes.
    #[inline(always)]
    pub fn between(self, a: &[f64], b: &[f64]) -> f64 {
        crate::support::meter::count(a.len() / 2);
        if a.len() >= LANES {
            return self.between_in_lanes(a, b);
        }
        a.iter()
            .zip(b)
            .fold(0.0, |total, (a, b)| self.add(total, a - b))
    }

    /// Totals that do not wait for each other let the compiler vectorise.
    fn between_in_lanes(self, a: &[f64], b: &[f64]) -> f64 {
        #[inline(always)]
        fn total(norm: Norm, a: &[f64], b: &[f64]) -> f64 {
            let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<LANES>(), b.as_chunks::<LANES>());
            let mut totals = [0.0; LANES];
            for (a, b) in a.iter().zip(b) {
                for lane in 0..LANES {
                    totals[lane] = norm.add(totals[lane], a[lane] - b[lane]);
                }
            }
            let join = |a: f64, b: f64| if norm == Norm::Max { a.max(b) } else { a + b };
            for width in [8, 4, 2, 1] {
                for lane in 0..width {
                    totals[lane] = join(totals[lane], totals[lane + width]);
                }
            }
            (a_rest.iter().zip(b_rest)).fold(totals[0], |total, (a, b)| norm.add(total, a - b))
        }
        widest(
            #[inline(always)]
            || match self {
                Self::Squares => total(Self::Squares, a, b),
                Self::Sum => total(Self::Sum, a, b),
                Self::Max => total(Self::Max, a, b),
            },
        )
    }
}

/// A distance function. Each grows with its [`Norm`], so one spatial index serves them all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Metric {
    /// Unrounded straight-line distance.
    Euclidean,
    /// Unrounded sum of differences.
    Manhattan,
    /// Unrounded largest difference.
    Chebyshev,
    /// One less the cosine of the angle between two vectors.
    Cosine,
    /// Great-circle kilometres between latitudes and longitudes in degrees.
    Haversine,
    /// TSPLIB's `EUC_2D` and `EUC_3D`.
    RoundedEuclidean,
    /// TSPLIB's `MAN_2D` and `MAN_3D`.
    RoundedManhattan,
    /// TSPLIB's `MAX_2D` and `MAX_3D`.
    RoundedChebyshev,
    /// TSPLIB's `CEIL_2D`.
    Ceiling,
    /// TSPLIB's `ATT`.
    Att,
    /// TSPLIB's `GEO`, over degrees.minutes.
    Geo,
}

impl Metric {
    /// The metric called `name`, if it suits points of `dimension` coordinates.
    pub fn parse(name: &str, dimension: usize) -> Result<Self, CostError> {
        let (metric, needed) = match name {
            "euclidean" => (Self::Euclidean, dimension.max(1)),
            "manhattan" => (Self::Manhattan, dimension.max(1)),
            "chebyshev" => (Self::Chebyshev, dimension.max(1)),
            "cosine" => (Self::Cosine, dimension.max(1)),
            "haversine" => (Self::Haversine, 2),
            "EUC_2D" => (Self::RoundedEuclidean, 2),
            "EUC_3D" => (Self::RoundedEuclidean, 3),
            "MAN_2D" => (Self::RoundedManhattan, 2),
            "MAN_3D" => (Self::RoundedManhattan, 3),
            "MAX_2D" => (Self::RoundedChebyshev, 2),
            "MAX_3D" => (Self::RoundedChebyshev, 3),
            "CEIL_2D" => (Self::Ceiling, 2),
            "ATT" => (Self::Att, 2),
            "GEO" => (Self::Geo, 2),
            _ => return Err(CostError::UnknownMetric(name.into())),
        };
        if needed != dimension {
            return Err(CostError::Dimension {
                metric: name.into(),
                needed,
                found: dimension,
            });
        }
        Ok(metric)
    }

    /// The norm that orders distances. On a globe it applies to points on the unit sphere.
    #[inline(always)]
    pub fn norm(self) -> Norm {
        match self {
            Self::Manhattan | Self::RoundedManhattan => Norm::Sum,
            Self::Chebyshev | Self::RoundedChebyshev => Norm::Max,
            _ => Norm::Squares,
        }
    }

    /// Whether every distance is a whole number.
    pub fn is_integral(self) -> bool {
        !matches!(
            self,
            Self::Euclidean | Self::Manhattan | Self::Chebyshev | Self::Cosine | Self::Haversine
        )
    }

    /// Whether coordinates are latitude and longitude.
    pub fn is_spherical(self) -> bool {
        matches!(self, Self::Haversine | Self::Geo)
    }

    /// The distance for a total of [`Self::norm`].
    ///
    /// For `Geo` this is only a lower bound, because TSPLIB's own formula rounds differently.
    #[inline(always)]
    pub fn finish(self, total: f64) -> f64 {
        let angle = || 2.0 * (0.5 * total.sqrt()).min(1.0).asin();
        match self {
            Self::Euclidean => total.sqrt(),
            Self::Manhattan | Self::Chebyshev => total,
            Self::Cosine => 0.5 * total,
            Self::RoundedEuclidean => (total.sqrt() + 0.5).floor(),
            Self::RoundedManhattan | Self::RoundedChebyshev => (total + 0.5).floor(),
            Self::Ceiling => total.sqrt().ceil(),
            Self::Att => (total / 10.0).sqrt().ceil(),
            Self::Haversine => EARTH_RADIUS_KM * angle(),
            Self::Geo => (TSPLIB_RADIUS_KM * angle()).floor(),
        }
    }

    fn radians(self, coordinate: f64) -> f64 {
        if self != Self::Geo {
            return coordinate.to_radians();
        }
        let degrees = coordinate.trunc();
        TSPLIB_PI * (degrees + 5.0 * (coordinate - degrees) / 3.0) / 180.0
    }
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
}

impl<'a> Points<'a> {
    /// Takes row-major `coordinates`, `dimension` to a point.
    pub fn new(coordinates: &'a [f64], dimension: usize, metric: &str) -> Result<Self, CostError> {
        let metric = Metric::parse(metric, dimension)?;
        if let Some(index) = coordinates.iter().position(|value| !value.is_finite()) {
            return Err(CostError::NotFinite(index / dimension));
        }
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
        })
    }

    /// The same points, with their own copy of the coordinates.
    pub fn into_owned(self) -> Points<'static> {
        Points {
            coordinates: self.coordinates.into_owned().into(),
            metric: self.metric,
            dimension: self.dimension,
            angles: self.angles,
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

    /// The distance in the user's units.
    #[inline]
    pub fn distance(&self, a: u32, b: u32) -> f64 {
        if self.metric != Metric::Geo {
            return self
                .metric
                .finish(self.metric.norm().between(self.at(a), self.at(b)));
        }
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
        if self.dimension != 2 {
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
            metric: self.metric,
            dimension: self.dimension,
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

    /// A distance that no pair exceeds.
    pub(super) fn diameter(&self) -> f64 {
        let mut extents = Vec::new();
        self.extents(0..self.len() as u32, &mut extents);
        let total = extents.iter().fold(0.0, |total, (low, high)| {
            self.metric.norm().add(total, high - low)
        });
        self.metric.finish(total) + if self.metric == Metric::Geo { 2.0 } else { 0.0 }
    }
}

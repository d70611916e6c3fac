//! The distance functions, ours and TSPLIB's.

use super::CostError;
use crate::support::vectors::widest;

const LANES: usize = 16;
pub(super) const EARTH_RADIUS_KM: f64 = 6371.0088;
pub(super) const TSPLIB_RADIUS_KM: f64 = 6378.388;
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

    pub(super) fn radians(self, coordinate: f64) -> f64 {
        if self != Self::Geo {
            return coordinate.to_radians();
        }
        let degrees = coordinate.trunc();
        TSPLIB_PI * (degrees + 5.0 * (coordinate - degrees) / 3.0) / 180.0
    }
}

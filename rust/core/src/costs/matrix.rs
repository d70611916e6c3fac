//! Turns a user's matrix into integer costs.

use super::shape::{unit_for, widest_spread};
use super::{CostError, Costs, Scale, Shape};
use crate::Control;

/// A number that a user's matrix can hold.
pub trait Entry: Copy + PartialOrd + Send + Sync {
    /// Whether the type holds whole numbers only.
    const INTEGRAL: bool;
    /// Zero.
    const ZERO: Self;
    /// The nearest float.
    fn float(self) -> f64;
    /// `(self - origin) * unit`, rounded; exact for integers when `unit` is one.
    fn steps(self, origin: Self, unit: f64) -> i64;
}

impl Entry for i64 {
    const INTEGRAL: bool = true;
    const ZERO: Self = 0;

    fn float(self) -> f64 {
        self as f64
    }

    #[inline]
    fn steps(self, origin: Self, unit: f64) -> i64 {
        if unit == 1.0 {
            return self - origin;
        }
        ((i128::from(self) - i128::from(origin)) as f64 * unit).round() as i64
    }
}

impl Entry for f64 {
    const INTEGRAL: bool = false;
    const ZERO: Self = 0.0;

    fn float(self) -> f64 {
        self
    }

    #[inline]
    fn steps(self, origin: Self, unit: f64) -> i64 {
        let scaled = (self - origin) * unit;
        (scaled + 0.5f64.copysign(scaled)) as i64
    }
}

/// The lowest and highest cost off the diagonal, and whether any edge is missing.
fn survey<T: Entry>(entries: &[T], cities: usize) -> Result<(T, T, bool), CostError> {
    let mut range: Option<(T, T)> = None;
    let mut has_missing = false;
    for (from, row) in entries.chunks_exact(cities).enumerate() {
        for &entry in row[..from].iter().chain(&row[from + 1..]) {
            if entry.float() == f64::INFINITY {
                has_missing = true;
            } else if !entry.float().is_finite() {
                return Err(CostError::NotFinite(from));
            } else {
                let (low, high) = range.get_or_insert((entry, entry));
                *low = if entry < *low { entry } else { *low };
                *high = if entry > *high { entry } else { *high };
            }
        }
    }
    let (low, high) = range.unwrap_or((T::ZERO, T::ZERO));
    Ok((low, high, has_missing))
}

impl Costs {
    /// Takes a row-major square matrix in which infinity marks a missing edge.
    ///
    /// Costs above `cap` count as `cap`, which keeps an outlier from using up the precision.
    pub fn from_matrix<T: Entry>(
        entries: &[T],
        symmetric: bool,
        cap: Option<T>,
        shape: &Shape,
        control: &Control,
    ) -> Result<Self, CostError> {
        let cities = entries.len().isqrt();
        if cities == 0 || cities * cities != entries.len() {
            return Err(CostError::Empty);
        }
        let len = cities + usize::from(shape.open);
        let partners = shape.partners(len)?;
        let (low, high, has_missing) = survey(entries, cities)?;
        let high = cap.filter(|cap| low <= *cap && *cap < high).unwrap_or(high);
        let factor = shape.penalty_factor(len, has_missing);
        let widest = widest_spread(len, factor);

        // Every route has the same number of edges, so a large common part can be taken off.
        let spread_from_zero = high.float().max(0.0) - low.float().min(0.0);
        let fits = |spread: f64| T::INTEGRAL && spread < widest as f64 * 0.999;
        let narrow = high.float() - low.float();
        let shifts = !fits(spread_from_zero) && spread_from_zero > 2.0 * narrow;
        let (origin, spread) = if shifts {
            (low, narrow)
        } else {
            (T::ZERO, spread_from_zero)
        };
        if !spread.is_finite() {
            return Err(CostError::TooWide);
        }
        let unit = if fits(spread) {
            1.0
        } else {
            unit_for(spread, widest)
        };
        let (floor, ceiling) = (
            low.steps(origin, unit).min(0),
            high.steps(origin, unit).max(0),
        );
        let penalty = factor * (ceiling - floor) + 1;

        let mut matrix = super::zeroed_matrix(len)?;
        let rows = matrix
            .chunks_exact_mut(len)
            .zip(entries.chunks_exact(cities))
            .enumerate();
        control.for_each(
            rows,
            2 * len,
            || (),
            |(), (from, (row, source))| {
                for (cost, &entry) in row.iter_mut().zip(source) {
                    *cost = if entry.float() == f64::INFINITY {
                        ceiling + penalty
                    } else if entry > high {
                        ceiling
                    } else {
                        (if entry < low { low } else { entry }).steps(origin, unit)
                    };
                }
                row[from] = 0;
            },
        );
        for &(a, b) in &shape.required {
            // A required edge that is also missing keeps a cost, and the route is refused later.
            let (a, b) = (a as usize, b as usize);
            if matrix[a * len + b] >= floor {
                matrix[a * len + b] -= penalty;
            }
            if symmetric {
                matrix[b * len + a] = matrix[a * len + b];
            }
        }
        Ok(Self {
            len,
            matrix,
            points: None,
            plane: None,
            symmetric,
            open: shape.open,
            partners,
            penalty,
            ordinary: (floor, ceiling),
            floor: floor
                - if shape.required.is_empty() {
                    0
                } else {
                    penalty
                },
            ceiling: ceiling + if has_missing { penalty } else { 0 },
            scale: Scale {
                unit,
                origin: origin.float(),
                exact: fits(spread),
            },
        })
    }
}

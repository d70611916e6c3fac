//! The scale of an ordinary matrix: a power of two, after an origin if the costs lie far from zero.

use super::amount::Amount;
use super::{Entry, FLOAT_ERROR, Length, Scale, StepLimit, unit_for};
use crate::Control;
use crate::costs::{CostError, Shape, Table};

/// Rows that are read to learn the size of the costs that matter.
const SAMPLED_ROWS: usize = 32;
/// Float costs may range over this many times a short tour's length. Rounding then moves the
/// length of a small problem by less than a billionth.
const WIDEST_RANGE: f64 = 4096.0;

/// A matrix's range, and the plain scale for it.
pub struct Plain<T> {
    pub scale: Scale,
    pub has_missing: bool,
    /// Whether the scale keeps the differences that matter.
    pub is_fine: bool,
    pub(super) limit: StepLimit,
    /// A low estimate of a short tour's length, signs aside.
    pub(super) magnitude: f64,
    origin: T,
}

impl<T: Entry> Plain<T> {
    /// Surveys a matrix.
    pub fn new(table: &Table<T>, shape: &Shape, control: &Control) -> Result<Self, CostError> {
        let (low, high, has_missing) = range(table, control)?;
        let len = table.cities() + usize::from(shape.open);
        let limit = StepLimit::new(len, shape, has_missing, table.whole);

        // Every route has the same number of edges, so a large common part can be taken off.
        let spread_from_zero = high.float().max(0.0) - low.float().min(0.0);
        let fits = |spread: f64| T::INTEGRAL && spread < limit.widest() as f64 * 0.999;
        let narrow = if T::INTEGRAL {
            (high.whole() - low.whole()) as f64
        } else {
            high.float() - low.float()
        };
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
            unit_for(spread, limit.widest())
        };

        let legs = (table.cities() - usize::from(shape.open || table.cities() == 1)) as i64;
        let along_route = |cost: T| match table.whole {
            true => Length::Whole(cost.whole().times(legs)),
            false => Length::Real(cost.float().times(legs)),
        };
        let magnitude = if table.whole {
            0.0
        } else {
            magnitude(table, low.float())
        };
        let is_fine = match table.whole {
            true => fits(spread) || (!T::INTEGRAL && unit >= 1.0),
            false => is_narrow(spread, magnitude),
        };
        let steps = |cost: T| Amount::scaled(cost.float() - origin.float(), unit);
        let extremes = if T::INTEGRAL && is_fine {
            (low.steps(origin, unit), high.steps(origin, unit))
        } else {
            (steps(low), steps(high))
        };
        let is_exact = table.whole || is_dyadic(table, unit, control);
        Ok(Self {
            scale: Scale {
                is_identity: fits(spread) && !shifts,
                offset: along_route(origin),
                slack: if is_exact { 0 } else { limit.len as i64 },
                noise: if is_exact {
                    0.0
                } else {
                    FLOAT_ERROR * spread * legs as f64
                },
                ..limit.scale(unit, extremes, along_route(low))
            },
            has_missing,
            is_fine,
            limit,
            magnitude,
            origin,
        })
    }

    /// The steps of an edge that is not missing.
    #[inline(always)]
    pub fn steps(&self, entry: T) -> i64 {
        entry.steps(self.origin, self.scale.unit)
    }
}

/// Whether steps that cover `spread` resolve a length of `magnitude`.
pub(super) fn is_narrow(spread: f64, magnitude: f64) -> bool {
    spread <= WIDEST_RANGE * magnitude
}

/// The lowest and highest cost off the diagonal, and whether any edge is missing.
fn range<T: Entry>(table: &Table<T>, control: &Control) -> Result<(T, T, bool), CostError> {
    let mut range: Option<(T, T)> = None;
    let mut has_missing = false;
    for from in 0..table.cities() {
        CostError::unless_stopped(control)?;
        for part in table.off_diagonal(from) {
            let first = part.iter().find(|entry| !entry.is_missing());
            let Some((mut low, mut high)) = range.or(first.map(|&first| (first, first))) else {
                has_missing |= !part.is_empty();
                continue;
            };
            let mut sound = true;
            for &entry in part {
                has_missing |= entry.is_missing();
                sound &= T::INTEGRAL || entry.float() > f64::NEG_INFINITY;
                low = if entry < low { entry } else { low };
                high = if entry > high && !entry.is_missing() {
                    entry
                } else {
                    high
                };
            }
            if !sound {
                return Err(CostError::NotFinite(from));
            }
            range = Some((low, high));
        }
    }
    let (low, high) = range.unwrap_or((T::ZERO, T::ZERO));
    Ok((low, high, has_missing))
}

/// A low estimate of a short tour's length, less any large common offset, from some rows.
fn magnitude<T: Entry>(table: &Table<T>, low: f64) -> f64 {
    let stride = table.cities().div_ceil(SAMPLED_ROWS);
    let mut smallest = Vec::new();
    // How far the costs that are about as large as the lowest rise above it.
    let mut rise = 0f64;
    for from in (0..table.cities()).step_by(stride) {
        let mut least = f64::INFINITY;
        for cost in table
            .off_diagonal(from)
            .into_iter()
            .flatten()
            .map(|entry| entry.float())
        {
            least = if cost == 0.0 {
                least
            } else {
                least.least(cost.abs())
            };
            rise = if cost - low <= 2.0 * low.abs() {
                rise.most(cost - low)
            } else {
                rise
            };
        }
        smallest.push(least);
    }
    smallest.sort_unstable_by(f64::total_cmp);
    // Among many entries, a few are tiny by chance.
    let typical = smallest[if stride == 1 { 0 } else { smallest.len() / 4 }];
    let has_offset = rise > 0.0 && rise * WIDEST_RANGE < low.abs();
    table.cities() as f64
        * if has_offset {
            rise.min(typical)
        } else {
            typical
        }
}

/// Whether every cost is a whole number of steps.
fn is_dyadic<T: Entry>(table: &Table<T>, unit: f64, control: &Control) -> bool {
    (0..table.cities()).all(|from| {
        let mut row = table.off_diagonal(from).into_iter().flatten();
        !control.stopped()
            && row.all(|entry| {
                entry.is_missing() || entry.float().scaled(unit) as f64 / unit == entry.float()
            })
    })
}

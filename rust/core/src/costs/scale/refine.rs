//! A scale for a matrix whose huge entries would round its small ones away.

use super::amount::Amount;
use super::plain::is_narrow;
use super::reduced::Reduced;
use super::tiers::{Survey, Tiers};
use super::{Entry, FLOAT_ERROR, Plain, Scale, StepLimit, unit_for};
use crate::costs::{CostError, Costs, Shape, Table};
use crate::{Control, edges};

/// A float cap lies this many times above a known tour's length, so that poor tours still differ.
const HEADROOM: f64 = 64.0;
/// A new scale must be this many times finer than the last, or the search for one ends.
const LEAST_GAIN: f64 = 16.0;

/// The costs of `table` on the finest scale that can be found.
///
/// `probe` finds a short tour. No edge of a shorter one costs more than it does, so dearer edges
/// can be capped.
pub fn refine<T: Entry>(
    table: &Table<T>,
    shape: &Shape,
    plain: &Plain<T>,
    probe: impl Fn(Costs) -> Option<Vec<u32>>,
    control: &Control,
) -> Result<Costs, CostError> {
    if table.whole {
        refine_in::<T, i128>(table, shape, plain, probe, control)
    } else {
        refine_in::<T, f64>(table, shape, plain, probe, control)
    }
}

fn refine_in<T: Entry, A: Amount>(
    table: &Table<T>,
    shape: &Shape,
    plain: &Plain<T>,
    probe: impl Fn(Costs) -> Option<Vec<u32>>,
    control: &Control,
) -> Result<Costs, CostError> {
    let limit = plain.limit;
    let mut reduced = Reduced::<T, A>::by_origin(table, shape, control)?;
    let mut grid = Grid::new(&reduced, None, limit, control)?;
    if A::WHOLE && grid.unit < 1.0 {
        reduced.take_off_tolls(control)?;
        grid = Grid::new(&reduced, None, limit, control)?;
    }
    let build = |grid: &Grid<A>| {
        let scale = grid.scale(&reduced, limit, plain.scale);
        Costs::filled(
            table,
            shape,
            scale,
            plain.has_missing,
            control,
            |from, row| {
                for (to, cost) in row.iter_mut().enumerate() {
                    let steps = reduced.get(from, to).map(|cost| grid.steps(cost));
                    *cost = steps.map_or(scale.ceiling + scale.penalty, |steps| {
                        steps.clamp(scale.floor, scale.ceiling)
                    });
                }
            },
        )
    };
    loop {
        let is_fine = if A::WHOLE {
            grid.unit >= 1.0
        } else {
            is_narrow(grid.spread, plain.magnitude)
        };
        if is_fine {
            return build(&grid);
        }
        let tour = probe(build(&grid)?).ok_or(CostError::Stopped)?;
        let above_lowest = |(a, b)| Some(reduced.get(a as usize, b as usize)? - grid.low);
        let excess = edges(&tour).try_fold(A::zero(), |sum, edge| Some(sum + above_lowest(edge)?));
        let Some(excess) = excess else {
            return build(&grid);
        };
        let span = if A::WHOLE {
            (excess.times(2) + A::of(1)).most(A::of(limit.widest() / 2))
        } else {
            A::of(HEADROOM * excess.float().max(plain.magnitude))
        };
        let finer = Grid::new(&reduced, Some(grid.low + span), limit, control)?;
        if finer.unit < grid.unit * if A::WHOLE { 2.0 } else { LEAST_GAIN } {
            return build(&grid);
        }
        grid = finer;
    }
}

/// One way to turn reduced costs into steps.
struct Grid<A> {
    unit: f64,
    /// The width of the range that single steps resolve.
    spread: f64,
    low: A,
    /// Dearer costs count as this.
    high: A,
    /// The tiers, and the steps from one to the next.
    tiers: Option<(Tiers<A>, i64)>,
}

impl<A: Amount> Grid<A> {
    fn new<T: Entry>(
        costs: &Reduced<T, A>,
        cap: Option<A>,
        limit: StepLimit,
        control: &Control,
    ) -> Result<Self, CostError> {
        let unit_for = |spread: f64, widest: i64| {
            unit_for(spread, widest).min(if A::WHOLE { 1.0 } else { f64::INFINITY })
        };
        let survey = Survey::new(costs, cap, control)?;
        let (low, high) = (
            survey.low,
            cap.filter(|_| survey.is_capped).unwrap_or(survey.high),
        );
        let spread = (high - low).float();
        let even = Self {
            unit: unit_for(spread, limit.widest() - 2),
            spread,
            low,
            high,
            tiers: None,
        };
        if A::WHOLE && even.unit >= 1.0 {
            return Ok(even);
        }
        let Some(tiers) = Tiers::find(costs, &survey, cap, control)? else {
            return Ok(even);
        };
        // A tier must outweigh twice the small parts of a whole tour.
        let (len, count) = (limit.len as i64, (spread / tiers.height.float()) as i64 + 2);
        let widest = limit.widest() / (2 * len * count + 2) - 3;
        let width = tiers.width.float();
        let unit = unit_for(width, widest.max(1));
        let steps = 2 * len * (tiers.width.scaled(unit) + 2);
        if widest < 1 || unit <= even.unit || 2.0 * steps as f64 > tiers.height.float() * unit {
            return Ok(even);
        }
        // A cap comes down to the tier below it.
        let below_cap = tiers
            .height
            .times((high.float() / tiers.height.float() * (1.0 - FLOAT_ERROR)) as i64);
        let high = if survey.is_capped {
            survey.high.most(below_cap)
        } else {
            high
        };
        Ok(Self {
            unit,
            spread: width,
            low,
            high,
            tiers: Some((tiers, steps)),
        })
    }

    #[inline(always)]
    fn steps(&self, cost: A) -> i64 {
        let cost = cost.least(self.high);
        let Some((tiers, steps)) = &self.tiers else {
            return cost.scaled(self.unit);
        };
        let (count, rest) = tiers.split(cost);
        count * steps + rest.scaled(self.unit)
    }

    fn scale<T: Entry>(&self, costs: &Reduced<T, A>, limit: StepLimit, plain: Scale) -> Scale {
        let len = limit.len as f64;
        let constants = costs.constants();
        // Stand-ins of both signs can cancel in a tour, but their rounding errors need not.
        let cancelling = self
            .tiers
            .filter(|(tiers, _)| tiers.split(self.low).0 < 0 && tiers.split(self.high).0 > 0);
        let largest = cancelling.map_or(self.spread, |_| (self.high - self.low).float());
        let summed: f64 = constants
            .clone()
            .map(|constant| constant.float().abs())
            .sum();
        Scale {
            offset: constants
                .fold(A::zero(), |sum, constant| sum + constant)
                .length(),
            tier: self
                .tiers
                .map(|(tiers, steps)| (tiers.height.length(), steps)),
            slack: if A::WHOLE && self.unit >= 1.0 {
                0
            } else {
                limit.len as i64
            },
            noise: FLOAT_ERROR * len * (largest + summed),
            ..limit.scale(
                self.unit,
                (self.steps(self.low), self.steps(self.high)),
                plain.least,
            )
        }
    }
}

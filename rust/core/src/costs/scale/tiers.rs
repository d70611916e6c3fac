//! Costs that are small, or a multiple of one huge stand-in plus something small.
//!
//! Tours then rank by their count of stand-ins first. Any value that outweighs a whole tour's
//! small parts ranks them the same way, and leaves most of the bits to those parts.

use super::amount::{Amount, exponent};
use super::reduced::Reduced;
use super::{Entry, FLOAT_ERROR};
use crate::Control;
use crate::costs::CostError;

/// How many of the highest gaps between costs are tried.
const TRIED_GAPS: usize = 3;
const MOST_TIERS: f64 = 1024.0;

/// The costs that are no dearer than a cap.
pub struct Survey<A> {
    pub low: A,
    pub high: A,
    /// Whether any cost is above the cap.
    pub is_capped: bool,
    /// The least size after each wide gap, in rising order.
    heights: Vec<A>,
}

impl<A: Amount> Survey<A> {
    pub fn new<T: Entry>(
        costs: &Reduced<T, A>,
        cap: Option<A>,
        control: &Control,
    ) -> Result<Self, CostError> {
        let (mut low, mut high, mut is_capped) = (A::zero(), A::zero(), false);
        let mut least_by_exponent: Vec<Option<A>> = vec![None; 2048];
        costs.all(control, |cost| {
            if cap.is_some_and(|cap| cost > cap) {
                is_capped = true;
            } else {
                (low, high) = (low.least(cost), high.most(cost));
                let size = cost.size();
                let least = &mut least_by_exponent[(exponent(size.float().abs()) + 1023) as usize];
                *least = Some(least.unwrap_or(size).least(size));
            }
            true
        })?;
        let sizes: Vec<A> = least_by_exponent.into_iter().flatten().collect();
        let gaps = sizes
            .windows(2)
            .filter(|pair| pair[1] > pair[0].times(8 * costs.len() as i64));
        Ok(Self {
            low,
            high,
            is_capped,
            heights: gaps.map(|pair| pair[1]).collect(),
        })
    }
}

/// A stand-in, and how far any cost lies from a multiple of it.
#[derive(Clone, Copy)]
pub struct Tiers<A> {
    pub height: A,
    pub width: A,
}

impl<A: Amount> Tiers<A> {
    /// The tiers of the costs up to `cap`, if they have any.
    pub fn find<T: Entry>(
        costs: &Reduced<T, A>,
        survey: &Survey<A>,
        cap: Option<A>,
        control: &Control,
    ) -> Result<Option<Self>, CostError> {
        let top = cap.filter(|_| survey.is_capped).unwrap_or(survey.high);
        let heights = survey.heights.iter().rev().take(TRIED_GAPS);
        for &height in
            heights.filter(|height| (top - survey.low).float() < MOST_TIERS * height.float())
        {
            let mut tiers = Self {
                height,
                width: A::zero(),
            };
            let widest = height.float() / (16 * costs.len()) as f64;
            let holds = costs.all(control, |cost| {
                if cost <= top {
                    tiers.width = tiers.width.most(tiers.split(cost).1.size());
                }
                tiers.width.float() < widest
            })?;
            if holds {
                return Ok(Some(tiers));
            }
        }
        Ok(None)
    }

    /// The number of stand-ins in a cost, and what is left.
    #[inline(always)]
    pub fn split(&self, cost: A) -> (i64, A) {
        if cost.size() < self.height.half() {
            return (0, cost);
        }
        let count = (cost.float() / self.height.float()).scaled(1.0);
        let rest = cost - self.height.times(count);
        let is_noise = !A::WHOLE && rest.float().abs() < FLOAT_ERROR / 4.0 * cost.float().abs();
        (count, if is_noise { A::zero() } else { rest })
    }
}

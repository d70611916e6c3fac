//! What a programme's duals prove over all edges: a bound, and which edges can be ruled out.

use std::sync::Arc;

use super::multipliers::{FRACTION_BITS, Multipliers};
use super::subproblem::{Column, Shared, Subproblem, column, incidence};
use crate::spatial::neighbours::keep_cheapest;
use crate::support::lists::Lists;
use crate::{Control, NONE};

const NEW_EDGES_PER_PORT: usize = 3;
const KEPT_EDGES_PER_PORT: f64 = 2.5;
/// With more survivors than this for each port, a list of them is not worth its memory.
const MOST_LISTED_PER_PORT: usize = 200;
/// An edge joins the programme if its reduced cost there is below this.
const PRICING_TOLERANCE: f64 = -1e-6;

/// An edge outside the programme: its reduced cost and its ends.
type Offer = (i128, u32, u32);

impl Subproblem {
    fn multipliers(&self, duals: &[f64], is_ray: bool) -> Multipliers {
        let Shared { ports, unit, .. } = &*self.shared;
        let origins = ports
            .potentials
            .iter()
            .map(|&potential| if is_ray { 0 } else { -potential });
        // A ray has no scale of its own.
        let largest = || {
            duals
                .iter()
                .fold(f64::MIN_POSITIVE, |most, dual| most.max(dual.abs()))
        };
        Multipliers::new(
            duals,
            if is_ray { 1e9 / largest() } else { *unit },
            origins,
            &self.rows,
        )
    }

    /// Calls `visit` with each port and those of its edges to lower ports that are outside the
    /// programme and whose reduced cost is below `limit`. `None` if stopped.
    fn scan(
        &self,
        multipliers: &Multipliers,
        is_ray: bool,
        limit: i128,
        control: &Control,
        mut visit: impl FnMut(u32, &mut Vec<(i128, u32)>) -> Option<()>,
    ) -> Option<()> {
        let ports = &self.shared.ports;
        let stride = ports.len() / ports.costs().len();
        let (mut joined, mut cheap) = (vec![NONE; ports.len()], Vec::new());
        for a in 0..ports.len() as u32 {
            control.go_on()?;
            self.incidence
                .of(a)
                .iter()
                .for_each(|&(b, _)| joined[b as usize] = a);
            let reach = limit + multipliers.ceilings[a as usize];
            let price = |b: u32| {
                let (from, to) = ports.arc(a, b);
                let plain = ports.costs().get(from, to);
                let cost = if is_ray {
                    0
                } else {
                    i128::from(plain * ports.precision) << FRACTION_BITS
                };
                if cost - multipliers.ceilings[b as usize] < reach
                    && joined[b as usize] != a
                    && !ports.costs().is_missing(plain)
                {
                    let reduced = cost - multipliers.charge(a, b);
                    cheap.extend((reduced < limit).then_some((reduced, b)));
                }
            };
            match &self.survivors {
                Some(survivors) => survivors.of(a).iter().copied().for_each(price),
                None => ((a + 1) % stride as u32..a).step_by(stride).for_each(price),
            }
            visit(a, &mut cheap)?;
            cheap.clear();
        }
        Some(())
    }

    /// The reduced cost of each column. `None` if stopped.
    fn reduced_costs(
        &self,
        multipliers: &Multipliers,
        is_ray: bool,
        control: &Control,
    ) -> Option<Vec<i128>> {
        let mut reduced = Vec::with_capacity(self.columns.len());
        for columns in self.columns.chunks(64) {
            control.go_on()?;
            reduced.extend(columns.iter().map(|at| {
                let cost = if is_ray {
                    0
                } else {
                    i128::from(at.cost) << FRACTION_BITS
                };
                cost - multipliers.charge(at.a, at.b)
            }));
        }
        Some(reduced)
    }

    /// The bound that multipliers prove, in fixed point, and the edges that would lower the
    /// programme's value.
    fn bound(
        &self,
        multipliers: &Multipliers,
        reduced: &[i128],
        is_ray: bool,
        control: &Control,
    ) -> Option<(i128, Vec<Offer>)> {
        let least =
            |(at, &reduced): (&Column, &i128)| if at.is_fixed { reduced } else { reduced.min(0) };
        let mut bound =
            multipliers.earnings + self.columns.iter().zip(reduced).map(least).sum::<i128>();
        let unit = if is_ray { 1e6 } else { self.shared.unit };
        let worthwhile = (PRICING_TOLERANCE * unit * f64::from(1 << FRACTION_BITS)) as i128;
        let mut wanted = Vec::new();
        self.scan(multipliers, is_ray, 0, control, |a, cheap| {
            bound = cheap
                .iter()
                .fold(bound, |sum, edge| sum.saturating_add(edge.0));
            keep_cheapest(cheap, NEW_EDGES_PER_PORT);
            let cheapest = cheap.iter().filter(|edge| edge.0 < worthwhile);
            wanted.extend(cheapest.map(|&(reduced, b)| (reduced, a, b)));
            Some(())
        })?;
        Some((bound, wanted))
    }

    /// Returns a length that no tour of the branch is below, and adds the edges that the duals
    /// call for, unless that length reaches `cutoff`. `None` if stopped.
    ///
    /// A ray that proves the branch empty gives the largest length, and any other the smallest.
    pub fn price(
        &mut self,
        duals: &[f64],
        is_ray: bool,
        cutoff: i64,
        control: &Control,
    ) -> Option<i64> {
        let multipliers = self.multipliers(duals, is_ray);
        let reduced = self.reduced_costs(&multipliers, is_ray, control)?;
        let (bound, mut wanted) = self.bound(&multipliers, &reduced, is_ray, control)?;
        let ports = &self.shared.ports;
        let step = i128::from(ports.precision) << FRACTION_BITS;
        let length = match is_ray {
            true if bound > 0 => i64::MAX,
            true => i64::MIN,
            // Lengths are whole numbers, so the bound rounds up.
            false => (bound.saturating_add(step - 1).div_euclid(step))
                .clamp(i64::MIN.into(), i64::MAX.into()) as i64,
        };
        if length < cutoff && !wanted.is_empty() {
            keep_cheapest(&mut wanted, ports.len());
            self.columns.extend(
                wanted
                    .into_iter()
                    .filter_map(|(_, a, b)| column(ports, a, b)),
            );
            self.incidence = incidence(ports.len(), &self.columns, 0);
        }
        Some(length)
    }

    /// Rules out the edges that no tour below `cutoff` holds, and fixes those that all do.
    /// Returns the columns that are now fixed, and then those that were dropped, by their old
    /// numbers. `None` if stopped.
    pub fn eliminate(
        &mut self,
        duals: &[f64],
        cutoff: i64,
        control: &Control,
    ) -> Option<[Vec<u32>; 2]> {
        let multipliers = self.multipliers(duals, false);
        let reduced = self.reduced_costs(&multipliers, false, control)?;
        let (bound, _) = self.bound(&multipliers, &reduced, false, control)?;
        let longest =
            (i128::from(cutoff - 1) * i128::from(self.shared.ports.precision)) << FRACTION_BITS;
        let gap = longest.saturating_sub(bound).clamp(0, 1 << 120);
        let (mut survivors, mut count) = (Lists::default(), 0);
        let listed = self.scan(&multipliers, false, gap + 1, control, |a, cheap| {
            let own = self.incidence.of(a).iter().filter(|&&(b, at)| {
                b < a && reduced[at as usize] <= gap && !self.columns[at as usize].is_fixed
            });
            survivors.push(
                cheap
                    .iter()
                    .map(|edge| edge.1)
                    .chain(own.map(|edge| edge.0)),
            );
            count += cheap.len();
            (count <= MOST_LISTED_PER_PORT * self.ports()).then_some(())
        });
        control.go_on()?;
        let (mut fixed, mut dropped, mut number) = (Vec::new(), Vec::new(), 0);
        if listed.is_none() {
            return Some([fixed, dropped]);
        }
        self.survivors = Some(Arc::new(survivors));
        // Edges that are far from entering leave the programme too, and wait among the survivors.
        let mut order = reduced.clone();
        let kept = (KEPT_EDGES_PER_PORT * self.ports() as f64) as usize;
        let dearest = if kept < order.len() {
            *order.select_nth_unstable(kept).1
        } else {
            gap
        };
        let margin = (self.shared.unit * f64::from(1 << FRACTION_BITS)) as i128 / 1024;
        self.columns.retain_mut(|at| {
            let reduced = reduced[number];
            if !at.is_fixed && -reduced > gap {
                at.is_fixed = true;
                fixed.push(number as u32);
            }
            let goes = !at.is_fixed && reduced > gap.min(dearest.max(margin));
            dropped.extend(goes.then_some(number as u32));
            number += 1;
            !goes
        });
        self.incidence = incidence(self.ports(), &self.columns, 0);
        Some([fixed, dropped])
    }
}

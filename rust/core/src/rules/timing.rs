//! Windows, service and travel times, in integer ticks.

use super::{MOST_PROVEN_CITIES, RESOLUTION, SUM_LIMIT};
use crate::Control;
use crate::costs::{CostError, Legs, Source, Steps, unit_within};

/// The close of a window that has none.
pub const NEVER: i64 = 1 << 61;
/// A leg takes at most so many times the span of all windows. A longer one is as hopeless.
const LONGEST_LEG: f64 = 4096.0;

/// The user's times, all in one unit.
pub struct TimeRules<'a> {
    /// What takes time, over `speed`.
    pub travel: Source<'a>,
    /// How much of `travel` is covered in one unit of time.
    pub speed: f64,
    /// Each city's earliest start.
    pub opens: &'a [f64],
    /// Each city's latest start, or infinity.
    pub closes: &'a [f64],
    /// The time spent at each city.
    pub service: &'a [f64],
    /// Whether every time is a whole number.
    pub is_whole: bool,
    /// The lateness that is only rounding.
    pub tolerance: f64,
}

#[derive(Clone, Copy)]
pub(crate) struct Window {
    pub opens: i64,
    /// The last start that is on time, rounding allowed for.
    pub due: i64,
    service: i64,
}

pub(crate) struct Timing {
    windows: Vec<Window>,
    travel: Legs,
    /// By how much `due` is after the stated close.
    grace: i64,
    /// The lateness that ranks as one.
    pub quantum: i64,
    /// The greatest lateness that is sure to rank routes as the user's numbers do.
    pub most_trusted: i64,
}

impl Timing {
    pub(super) fn new(rules: &TimeRules, len: usize, control: &Control) -> Result<Self, CostError> {
        let stated = || {
            rules
                .opens
                .iter()
                .chain(rules.closes)
                .copied()
                .filter(|time| time.is_finite())
        };
        let origin = stated().fold(f64::INFINITY, f64::min);
        let span = stated().fold(origin, f64::max) - origin;
        let mut longest =
            rules.travel.survey(control).ok_or(CostError::Stopped)?.high / rules.speed;
        let is_capped = span > 0.0
            && longest > LONGEST_LEG * span
            && !matches!(rules.travel, Source::Points(_));
        if is_capped {
            longest = LONGEST_LEG * span;
        }
        let stop = longest + rules.service.iter().copied().fold(0.0, f64::max);
        let (step, horizon) = (span + stop, span + len as f64 * stop);
        if !horizon.is_finite() {
            return Err(CostError::TooWide);
        }
        let unit = unit_within(SUM_LIMIT / (len + 1) as i64, horizon, rules.is_whole);
        let is_exact = rules.is_whole && unit >= 1.0;
        let rounding = if rules.opens.len() <= MOST_PROVEN_CITIES {
            2 * len as i64
        } else {
            0
        };
        // Half the tolerance keeps every route that is truly on time, and none that the user's
        // numbers call late.
        let grace = if is_exact {
            0
        } else {
            (rules.tolerance * unit / 2.0) as i64 + rounding
        };
        let quantum = if is_exact {
            1
        } else {
            ((RESOLUTION * step * unit) as i64).max(1)
        };
        let ticks = |time: f64| (time * unit).round() as i64;
        let mut windows: Vec<_> = (0..rules.opens.len())
            .map(|city| Window {
                opens: ticks(rules.opens[city] - origin),
                due: ticks(rules.closes[city] - origin).min(NEVER - grace) + grace,
                service: ticks(rules.service[city]),
            })
            .collect();
        windows.resize(
            len,
            Window {
                opens: 0,
                due: NEVER,
                service: 0,
            },
        );
        let most = ticks(longest) + 1;
        let steps = Steps {
            unit: unit / rules.speed,
            most,
            missing: most,
        };
        Ok(Self {
            windows,
            travel: Legs::new(rules.travel, len, steps, control)?,
            grace,
            quantum,
            most_trusted: match is_exact || 2 * (len * len) as i64 <= quantum {
                true if is_capped => most / 2 / quantum,
                true => NEVER,
                false => 0,
            },
        })
    }

    #[inline(always)]
    pub fn window(&self, node: u32) -> Window {
        self.windows[node as usize]
    }

    /// The time from the start of service at `a` to the arrival at `b`.
    #[inline(always)]
    pub fn leg(&self, a: u32, b: u32) -> i64 {
        if a == b {
            0
        } else {
            self.windows[a as usize].service + self.travel.get(a, b)
        }
    }

    /// When service starts for a traveller who arrives at `arrival`, and how late that is.
    #[inline(always)]
    pub fn serve(&self, node: u32, arrival: i64) -> (i64, i64) {
        let Window { opens, due, .. } = self.window(node);
        let start = arrival.max(opens);
        (
            start,
            if start > due {
                start - due + self.grace
            } else {
                0
            },
        )
    }

    /// The rank of a total lateness. Any lateness ranks above none.
    #[inline(always)]
    pub fn rank(&self, lateness: i64) -> i64 {
        super::quantised(lateness, self.quantum).max(lateness.min(1))
    }
}

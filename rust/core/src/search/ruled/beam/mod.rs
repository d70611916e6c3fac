//! Dynamic programming over partial routes, city by city, keeping a beam of the most promising.
//!
//! Two partial routes that can go on in the same ways are compared, and one that is no better in
//! anything is dropped (Dumas and others 1995; Libralesso and others 2020). If the beam is never
//! full, the result is optimal.

mod bounds;
mod labels;
mod layers;

use std::sync::Arc;

use bounds::Bounds;
use labels::Steps;

use crate::rules::{MOST_PROVEN_CITIES, Objective};
use crate::{Control, NONE};

/// How far a search may go.
#[derive(Clone, Copy)]
pub struct Width {
    /// The most partial routes of one length.
    pub labels: usize,
    /// The most memory to take.
    pub bytes: usize,
    /// Whether to give up as soon as no proof can come of it.
    pub is_for_proof: bool,
}

/// What a search found.
#[derive(Default)]
pub struct Outcome {
    /// A route that is better than the one that was given, if any.
    pub route: Option<Vec<u32>>,
    /// Whether no better route can exist.
    pub is_complete: bool,
    /// Whether memory ran out.
    pub is_too_large: bool,
    /// The partial routes that were made.
    pub labels: usize,
}

/// Searches one objective, with bounds that are found once.
pub struct Beam(Bounds);

impl Beam {
    /// Takes time in the square of the cities, and in the cube if there are windows.
    pub fn new(objective: Arc<Objective>, control: &Control) -> Option<Self> {
        Bounds::new(objective, control).map(Self)
    }

    /// Looks for a route that keeps the rules and is better than `known`. If stopped, the outcome
    /// means nothing.
    pub fn search(&self, known: Option<&[u32]>, width: Width, control: &Control) -> Outcome {
        let objective = &*self.0.objective;
        let mut best = known
            .map(|route| objective.score(route))
            .filter(|&score| objective.is_feasible(score));
        let mut outcome = Outcome {
            is_complete: objective.cities <= MOST_PROVEN_CITIES,
            ..Outcome::default()
        };
        let firsts = possible_firsts(objective);
        for (at, &first) in firsts.iter().enumerate() {
            let mut steps = Steps::new(&self.0, first, best);
            if layers::sweep(&mut steps, &firsts[..at], width, &mut outcome, control).is_none() {
                outcome.is_complete = false;
                break;
            }
            best = steps.best;
        }
        outcome
    }
}

/// Nodes of which every route has one, and may start there.
fn possible_firsts(objective: &Objective) -> Vec<u32> {
    if objective.first != NONE {
        return vec![objective.first];
    }
    let choices = || (0..objective.options.len() as u32).map(|choice| objective.options.of(choice));
    let compulsory = choices()
        .zip(&objective.is_compulsory)
        .filter(|&(_, &is_due)| is_due);
    let smallest = compulsory
        .map(|(options, _)| options)
        .min_by_key(|options| options.len());
    smallest.map_or_else(|| choices().flatten().copied().collect(), <[u32]>::to_vec)
}

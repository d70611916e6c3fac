//! A route under simulated annealing, which can also take edges from another.

use std::ops::Range;
use std::sync::Arc;

use super::candidates::Candidates;
use super::penalties::Penalties;
use super::walk::{State, Walk};
use crate::rules::Score;
use crate::{Control, NONE, Random};

const STEPS_PER_POLL: usize = 16;
/// These bring a child back to the edge of the budget and of the windows.
const STEPS_AFTER_CROSSING: usize = 5;

/// One member of a population. If stopped, it keeps what it has.
#[derive(Clone)]
pub struct Annealer {
    candidates: Arc<Candidates>,
    state: State,
}

impl Annealer {
    /// Starts from a route, which may be empty and may break rules.
    ///
    /// With `is_hopelessly_late`, it weighs true lateness, and does not expect to be rid of it.
    pub fn new(
        candidates: Arc<Candidates>,
        route: &[u32],
        is_hopelessly_late: bool,
        mut random: Random,
    ) -> Self {
        let objective = candidates.objective();
        let nodes = if route.is_empty() && objective.first == NONE {
            let (count, from) = (
                objective.options.len(),
                random.below(objective.options.len()),
            );
            let compulsory = (from..count)
                .chain(0..from)
                .find(|&choice| objective.is_compulsory[choice]);
            let options = objective.options.of(compulsory.unwrap_or(from) as u32);
            objective.nodes(&[options[random.below(options.len())]])
        } else {
            objective.nodes(route)
        };
        let is_never_on_time = objective.timing.as_ref().is_some_and(|timing| {
            let mut cities = (0..objective.cities as u32)
                .filter(|&city| objective.choice[city as usize] != NONE);
            cities.any(|city| timing.window(city).opens > timing.window(city).due)
        });
        let state = State {
            best: nodes.clone(),
            best_score: None,
            nodes,
            penalties: Penalties::new(objective, candidates.leg, candidates.ticks_per_leg),
            is_warped: !(is_hopelessly_late || is_never_on_time),
            log_step: candidates.leg.ln(),
            learning_rate: 0.2,
            random,
        };
        Self { candidates, state }
    }

    /// Takes over what another has learnt of the prices.
    pub fn learn_from(&mut self, other: &Self) {
        if self.state.is_warped == other.state.is_warped {
            self.state.penalties.clone_from(&other.state.penalties);
            (self.state.log_step, self.state.learning_rate) =
                (other.state.log_step, other.state.learning_rate);
        }
    }

    /// The best route so far.
    pub fn best(&self) -> Vec<u32> {
        self.candidates.objective().route(&self.state.best)
    }

    /// Its score, in which time warp may stand for lateness. `None` before the first step.
    pub fn best_score(&self) -> Option<Score> {
        self.state.best_score
    }

    /// A round trip without a start is held by one city, which must change now and then.
    fn turn(&mut self) {
        let State { nodes, random, .. } = &mut self.state;
        if self.candidates.objective().first == NONE {
            nodes.pop();
            let turn = random.below(nodes.len());
            nodes.rotate_left(turn);
            nodes.push(nodes[0]);
        }
    }

    /// Makes `steps` steps while the run goes through `progress`, from 0 (hot) to 1 (cold).
    pub fn advance(&mut self, steps: usize, progress: Range<f64>, control: &Control) {
        let objective = self.candidates.objective();
        let stint = if objective.first == NONE {
            10 + 2 * objective.options.len()
        } else {
            steps.max(1)
        };
        for done in (0..steps.max(1))
            .step_by(stint)
            .take_while(|_| !control.gave_up())
        {
            self.turn();
            let mut walk = Walk::new(&self.candidates, &mut self.state);
            walk.complete(control);
            for step in (done..steps.min(done + stint))
                .take_while(|step| step % STEPS_PER_POLL > 0 || !control.stopped())
            {
                walk.step(
                    progress.start + (progress.end - progress.start) * step as f64 / steps as f64,
                    control,
                );
            }
            walk.finish();
        }
    }

    /// Goes back to the best route, and makes steps that lose nothing of its rank. So no prize
    /// stays behind because of its detour.
    pub fn settle(&mut self, steps: usize, control: &Control) {
        let strict = self.state.penalties.strict(self.candidates.objective());
        let usual = std::mem::replace(&mut self.state.penalties, strict);
        self.state.nodes.clone_from(&self.state.best);
        let mut walk = Walk::new(&self.candidates, &mut self.state);
        walk.fill(control);
        walk.finish();
        self.advance(steps, 1.0..1.0, control);
        self.state.penalties = usual;
    }

    /// Makes up to `children` children with another route, and goes over to the one that gains
    /// most, if any. Returns how many there were, and whether its best route improved.
    fn cross(&mut self, other: &[u32], children: usize, control: &Control) -> (usize, bool) {
        self.turn();
        let before = self.state.best_score;
        let mut walk = Walk::new(&self.candidates, &mut self.state);
        let made = walk.cross(other, children, control);
        (0..STEPS_AFTER_CROSSING).for_each(|_| walk.step(1.0, control));
        walk.finish();
        (made, self.state.best_score != before)
    }
}

/// Crosses each member with the next in a random ring. Returns the children made, and the members
/// that gained.
pub fn breed(
    members: &mut [Annealer],
    children: usize,
    seed: u64,
    control: &Control,
) -> (usize, usize) {
    Random::stream(seed, 0).shuffle(members);
    let mut mates: Vec<_> = members
        .iter()
        .map(|member| (member.state.nodes.clone(), (0, false)))
        .collect();
    mates.rotate_left(members.len().min(1));
    control.for_each(
        members.iter_mut().zip(&mut mates),
        100_000,
        || (),
        |(), (member, (mate, outcome))| {
            *outcome = member.cross(mate, children, control);
        },
    );
    mates.iter().fold((0, 0), |(made, gained), (_, outcome)| {
        (made + outcome.0, gained + usize::from(outcome.1))
    })
}

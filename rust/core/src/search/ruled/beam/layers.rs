//! Makes each layer of partial routes from the one before.

use super::labels::{Label, Steps};
use super::{Outcome, Width};
use crate::support::bits;
use crate::{Control, NONE};

const LABELS_PER_POLL: usize = 256;
/// Extensions that are kept for each place in the beam, since many turn out to be dominated.
const EXTENSIONS_PER_PLACE: usize = 3;
const EXTENSIONS_PER_PLACE_IN_A_PROOF: usize = 12;
const MOST_SORTED_AT_ONCE: usize = 1 << 16;
/// The steps of length that a tick of lateness counts for in choosing the beam.
const LATENESS_WEIGHT: f64 = 1e3;

#[derive(Default)]
struct Layer {
    labels: Vec<Label>,
    /// Both sets of each label.
    sets: Vec<u64>,
    /// Each label's parent and city.
    trail: Vec<[u32; 2]>,
}

#[derive(Clone, Copy)]
struct Extension {
    guide: f64,
    parent: u32,
    city: u32,
}

/// Searches the routes that avoid `tried`. `None` if it gave up.
pub(super) fn sweep(
    steps: &mut Steps,
    tried: &[u32],
    width: Width,
    outcome: &mut Outcome,
    control: &Control,
) -> Option<()> {
    let (root, sets) = steps.root(tried);
    let mut layer = Layer {
        labels: vec![root],
        sets,
        trail: vec![[NONE, root.city]],
    };
    let (mut trails, mut extensions, mut trail_bytes) = (Vec::new(), Vec::new(), 0);
    // Vectors grow by doubling.
    let per_label =
        4 * (size_of::<Label>() + 16 * steps.words) + 32 * EXTENSIONS_PER_PLACE_IN_A_PROOF;
    while !layer.labels.is_empty() {
        trail_bytes += 8 * layer.trail.capacity();
        trails.push(std::mem::take(&mut layer.trail));
        finish_routes(steps, &layer, &trails, outcome, control)?;
        let most = width
            .labels
            .min(width.bytes.saturating_sub(trail_bytes) / per_label);
        let mut has_all = extend(
            steps,
            &layer,
            most,
            width.is_for_proof,
            &mut extensions,
            control,
        )?;
        if has_all || !width.is_for_proof {
            sort(&mut extensions, control)?;
            let fits;
            (layer, fits) = select(steps, &layer, most, &extensions, control)?;
            has_all &= fits;
        }
        outcome.labels += if has_all { layer.labels.len() } else { most };
        if !has_all {
            outcome.is_complete = false;
            outcome.is_too_large |= most < width.labels;
            (!width.is_for_proof).then_some(())?;
        }
    }
    Some(())
}

/// Ends each label that lacks nothing, and keeps the best route.
fn finish_routes(
    steps: &mut Steps,
    layer: &Layer,
    trails: &[Vec<[u32; 2]>],
    outcome: &mut Outcome,
    control: &Control,
) -> Option<()> {
    let objective = steps.objective;
    for (label, mut at) in layer.labels.iter().zip(0..) {
        if (at as usize).is_multiple_of(LABELS_PER_POLL) {
            control.go_on()?;
        }
        let end =
            (label.lacking == 0 && !label.is_dominated).then(|| steps.step(label, steps.last));
        if end.flatten().is_some_and(|end| {
            steps.beats(objective.ranked(0, end.length, end.lateness, end.prize))
        }) {
            let mut nodes = vec![steps.last];
            for trail in trails.iter().rev() {
                let city;
                [at, city] = trail[at as usize];
                nodes.push(city);
            }
            nodes.reverse();
            // The last edge may split a list or leave a required edge out.
            let route = objective.route(&nodes);
            if steps.beats(objective.score(&route)) {
                (steps.best, outcome.route) = (Some(objective.score(&route)), Some(route));
            }
        }
    }
    Some(())
}

/// Lists the most promising next cities of a layer. False if some were left out.
fn extend(
    steps: &Steps,
    layer: &Layer,
    most: usize,
    is_for_proof: bool,
    extensions: &mut Vec<Extension>,
    control: &Control,
) -> Option<bool> {
    let (objective, words) = (steps.objective, steps.words);
    let (lowest, longest) = objective.weights.length_range;
    let per_prize =
        (longest - lowest) as f64 / (objective.most_prize * objective.prize_quantum).max(1) as f64;
    let (kept, mut bar) = (most * EXTENSIONS_PER_PLACE, f64::INFINITY);
    extensions.clear();
    for ((label, sets), parent) in
        (layer.labels.iter().zip(layer.sets.chunks_exact(2 * words))).zip(0..)
    {
        if (parent as usize).is_multiple_of(LABELS_PER_POLL) {
            control.go_on()?;
        }
        let open =
            (sets[..words].iter().zip(&sets[words..])).map(|(closed, ready)| ready & !closed);
        bits::members(open.filter(|_| !label.is_dominated)).for_each(|city| {
            if let Some((next, least)) = steps.visit(label, city) {
                let guide = least as f64 + LATENESS_WEIGHT * next.least_lateness as f64
                    - per_prize * next.prize as f64;
                if guide < bar {
                    extensions.push(Extension {
                        guide,
                        parent,
                        city,
                    });
                }
            }
        });
        if is_for_proof && extensions.len() > most * EXTENSIONS_PER_PLACE_IN_A_PROOF {
            return Some(false);
        }
        if !is_for_proof && extensions.len() > 2 * kept {
            bar = extensions.select_nth_unstable_by(kept, by_guide).1.guide;
            extensions.truncate(kept);
        }
    }
    Some(bar == f64::INFINITY)
}

/// Makes the next layer from the first extensions that nothing dominates. False if it is full.
fn select(
    steps: &Steps,
    layer: &Layer,
    most: usize,
    extensions: &[Extension],
    control: &Control,
) -> Option<(Layer, bool)> {
    let (words, mut next) = (steps.words, Layer::default());
    let mut slots = vec![NONE; (2 * most.min(extensions.len()) + 2).next_power_of_two()];
    let mut sets = vec![0; 2 * words];
    for (at, &Extension { parent, city, .. }) in extensions.iter().enumerate() {
        if at.is_multiple_of(LABELS_PER_POLL) {
            control.go_on()?;
        }
        let from = &layer.labels[parent as usize];
        sets.copy_from_slice(&layer.sets[parent as usize * 2 * words..][..2 * words]);
        let (closed, ready) = sets.split_at_mut(words);
        let label = steps.visit(from, city).and_then(|(label, least)| {
            steps.close(closed, from.city, city)?;
            steps.look_ahead(closed, label, least)
        });
        let Some(mut label) = label else { continue };
        let slot = next.slot_of(&slots, city, closed);
        if next.has_better(steps, slots[slot], &label) {
            continue;
        }
        if next.labels.len() == most {
            return Some((next, false));
        }
        steps.release(closed, ready, city);
        label.rival = std::mem::replace(&mut slots[slot], next.labels.len() as u32);
        next.labels.push(label);
        next.sets.extend(&sets);
        next.trail.push([parent, city]);
    }
    Some((next, true))
}

impl Layer {
    /// The slot of a hash table that holds, or would hold, the labels with this city and set.
    #[inline(always)]
    fn slot_of(&self, slots: &[u32], city: u32, closed: &[u64]) -> usize {
        let mix = |hash: u64, word: &u64| {
            (hash.rotate_left(29) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15)
        };
        let hash = closed.iter().fold(mix(1, &city.into()), mix);
        let mut slot = (hash >> (64 - slots.len().ilog2())) as usize;
        let is_same = |at: usize| {
            self.labels[at].city == city
                && self.sets[at * 2 * closed.len()..][..closed.len()] == *closed
        };
        while slots[slot] != NONE && !is_same(slots[slot] as usize) {
            slot = (slot + 1) & (slots.len() - 1);
        }
        slot
    }

    /// Whether one of the rivals from `rival` on dominates `label`. Marks those that it dominates.
    #[inline(always)]
    fn has_better(&mut self, steps: &Steps, mut rival: u32, label: &Label) -> bool {
        while rival != NONE {
            let other = &mut self.labels[rival as usize];
            if steps.dominates(other, label) {
                return true;
            }
            other.is_dominated |= steps.dominates(label, other);
            rival = other.rival;
        }
        false
    }
}

fn by_guide(a: &Extension, b: &Extension) -> std::cmp::Ordering {
    a.guide.total_cmp(&b.guide)
}

/// Sorts in pieces, so that it can be stopped.
fn sort(extensions: &mut [Extension], control: &Control) -> Option<()> {
    control.go_on()?;
    if extensions.len() <= MOST_SORTED_AT_ONCE {
        extensions.sort_unstable_by(by_guide);
        return Some(());
    }
    let (low, _, high) = extensions.select_nth_unstable_by(extensions.len() / 2, by_guide);
    sort(low, control)?;
    sort(high, control)
}

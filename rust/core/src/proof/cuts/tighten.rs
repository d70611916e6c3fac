//! Moves nodes between an inequality's sets, so that a solution breaks it by more.

use super::cut::bits;
use super::{EPSILON, Mark, Solution};
use crate::Random;
use crate::support::meter;

/// Moves that gain nothing may be made this often at a node, to reach one that does.
const IDLE_MOVES: u8 = 2;

/// Lowers the solution's sum in the inequality with these marks, and leaves no set empty.
pub fn tighten(solution: &Solution, marks: &mut [Mark], random: &mut Random) {
    meter::count(solution.edges().len());
    // For each domino, the nodes in each half and outside.
    let mut sizes = [[0, 0, marks.len() as u32]; 32];
    for mark in marks.iter() {
        for domino in bits(mark.dominoes().into()) {
            sizes[domino][part(*mark, domino)] += 1;
            sizes[domino][2] -= 1;
        }
    }
    let differ = |&&(a, b, _): &&(u32, u32, f64)| marks[a as usize] != marks[b as usize];
    let borders = solution.edges().iter().filter(differ);
    let mut waiting: Vec<u32> = borders.flat_map(|&(a, b, _)| [a, b]).collect();
    waiting.sort_unstable();
    waiting.dedup();
    random.shuffle(&mut waiting);
    let mut idle = vec![IDLE_MOVES; marks.len()];
    while let Some(node) = waiting.pop() {
        let (own, steps) = (marks[node as usize], solution.steps(node));
        let sum = |mark: Mark| -> f64 {
            let count = |to: u32| f64::from(mark.coefficient(marks[to as usize]));
            steps.iter().map(|step| step.value * count(step.to)).sum()
        };
        let before = sum(own);
        let mut best = (EPSILON, own);
        for step in steps {
            let other = marks[step.to as usize];
            let differing = changed(own, other);
            let singly = bits(differing.into()).map(|domino| 1 << domino);
            let choices = singly.chain((differing.count_ones() != 1).then_some(differing));
            for dominoes in choices.filter(|_| other != own) {
                if bits(dominoes.into()).any(|domino| sizes[domino][part(own, domino)] == 1) {
                    continue;
                }
                let halves = [0, 1].map(|h| own.halves[h] & !dominoes | other.halves[h] & dominoes);
                for mark in [false, true].map(|handle| Mark { halves, handle }) {
                    // Of equal moves, those out of dominoes make the inequality sparser.
                    let change =
                        sum(mark) - before + 1e-9 * f64::from(mark.dominoes().count_ones());
                    if mark != own && change < best.0 {
                        best = (change, mark);
                    }
                }
            }
        }
        let (change, mark) = best;
        let is_idle = change > -EPSILON;
        if mark == own || (is_idle && idle[node as usize] == 0) {
            continue;
        }
        idle[node as usize] -= u8::from(is_idle);
        for domino in bits(changed(own, mark).into()) {
            sizes[domino][part(own, domino)] -= 1;
            sizes[domino][part(mark, domino)] += 1;
        }
        marks[node as usize] = mark;
        waiting.extend(steps.iter().map(|step| step.to));
    }
}

/// The dominoes in which two marks differ.
fn changed(a: Mark, b: Mark) -> u32 {
    (a.halves[0] ^ b.halves[0]) | (a.halves[1] ^ b.halves[1])
}

/// The half of a domino that holds a node, or 2 for neither.
fn part(mark: Mark, domino: usize) -> usize {
    (0..2)
        .find(|&half| mark.halves[half] >> domino & 1 == 1)
        .unwrap_or(2)
}

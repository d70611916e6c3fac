//! The searches on random mixes of rules. In this build, every accepted route's running totals are
//! held to its score from scratch.

use std::sync::Arc;

use super::{Annealer, Beam, Candidates, Width, breed};
use crate::costs::{Source, Table};
use crate::rules::{Objective, Rules, TimeRules};
use crate::support::meter::measure;
use crate::{Control, Random, Workers};

const WIDE: Width = Width {
    labels: 1 << 20,
    bytes: 1 << 30,
    is_for_proof: true,
};

/// Each rule has even odds, and the cities in their own order keep the precedences.
fn objective(seed: u64, cities: usize, control: &Control) -> Option<Arc<Objective>> {
    let mut random = Random::stream(seed, 0);
    let [
        symmetric,
        closed,
        ordered,
        timed,
        chosen,
        prized,
        listed,
        joined,
        allow_late,
        gaps,
    ] = [(); 10].map(|()| random.below(2) == 0);
    let mut draw = |count: usize, bound: usize| -> Vec<f64> {
        (0..count).map(|_| random.below(bound) as f64).collect()
    };
    let mut entries = draw(cities * cities, 40);
    for at in 0..entries.len() {
        let mirrored = entries[if symmetric {
            at.min(at % cities * cities + at / cities)
        } else {
            at
        }];
        entries[at] = if gaps && mirrored == 39.0 {
            f64::INFINITY
        } else {
            mirrored
        };
    }
    let table = Table::new(&entries, symmetric, true).unwrap();
    let mut opens = draw(cities, 8 * cities);
    opens[0] = 0.0;
    let mut closes: Vec<f64> = opens.iter().map(|opens| opens + 60.0).collect();
    closes[0] = 20.0 * cities as f64;
    let (service, prizes) = (draw(cities, 4), draw(cities, if prized { 9 } else { 1 }));
    let numbers = || 0..cities as u32;
    let pairs = draw(cities, cities)
        .into_iter()
        .zip(numbers())
        .filter(|&(a, b)| (a as u32) < b);
    let is_compulsory: Vec<bool> = numbers()
        .map(|city| !prized || city < 3 || city % 8 > 4)
        .collect();
    let rules = Rules {
        closed,
        start: (ordered || timed || seed.is_multiple_of(2)).then_some(0),
        end: (!closed && seed.is_multiple_of(3))
            .then_some(cities as u32 - 1)
            .filter(|_| !chosen && !prized),
        required: if joined { vec![(1, 2)] } else { Vec::new() },
        before: pairs
            .filter(|_| ordered)
            .map(|(a, b)| (a as u32, b))
            .collect(),
        together: if listed {
            vec![vec![0, 1, 3], vec![3, 4], vec![5, 7]]
        } else {
            Vec::new()
        },
        choice: numbers()
            .map(|city| {
                if chosen && city % 8 > 4 {
                    city / 8 * 8 + 5
                } else {
                    city
                }
            })
            .collect(),
        is_compulsory: &is_compulsory,
        prizes: &prizes,
        budget: if prized {
            9.0 * cities as f64
        } else {
            f64::INFINITY
        },
        times: timed.then_some(TimeRules {
            travel: Source::Floats(&table),
            speed: 1.0,
            opens: &opens,
            closes: &closes,
            service: &service,
            is_whole: true,
            tolerance: 0.0,
        }),
        allow_late,
    };
    Objective::new(Source::Floats(&table), rules, control)
        .ok()
        .map(Arc::new)
}

fn search(objective: &Arc<Objective>, steps: usize, control: &Control) -> Option<Vec<u32>> {
    let candidates = Arc::new(Candidates::new(Arc::clone(objective), control)?);
    let member = |row| {
        Annealer::new(
            Arc::clone(&candidates),
            &[],
            objective.allow_late && row > 1,
            Random::stream(1, row),
        )
    };
    let mut members: Vec<_> = (0..4).map(member).collect();
    for member in &mut members {
        member.advance(steps, 0.0..1.0, control);
        control.go_on()?;
    }
    for seed in 0..3 {
        breed(&mut members, 10, seed, control);
    }
    for member in &mut members {
        control.go_on()?;
        member.settle(steps / 4, control);
    }
    members
        .iter()
        .map(Annealer::best)
        .min_by_key(|route| objective.score(route))
}

#[test]
fn annealing_nearly_always_finds_what_the_beam_proves() {
    let workers = Workers::new(1);
    let control = Control::unlimited(&workers);
    let (mut solvable, mut solved) = (0, 0);
    for seed in 0..150 {
        let objective = objective(seed, 10, &control).unwrap();
        let found = objective.score(&search(&objective, 300, &control).unwrap());
        let outcome = Beam::new(Arc::clone(&objective), &control)
            .unwrap()
            .search(None, WIDE, &control);
        assert!(outcome.is_complete);
        let best = outcome.route.map(|route| objective.score(&route));
        assert!(
            !objective.is_feasible(found) || best.is_some_and(|best| best <= found),
            "{seed}"
        );
        solvable += usize::from(best.is_some());
        solved += usize::from(best == Some(found));
    }
    assert!(
        solvable > 75 && solved * 10 > solvable * 9,
        "{solved} of {solvable}"
    );
}

#[test]
fn running_totals_stay_right_on_long_routes() {
    let workers = Workers::new(1);
    let control = Control::unlimited(&workers);
    for seed in 0..16 {
        let objective = objective(seed, 260, &control).unwrap();
        assert!(objective.is_route(&search(&objective, 40, &control).unwrap()));
    }
}

#[test]
fn the_searches_end_soon_after_a_stop() {
    const CITIES: usize = 300;
    let workers = Workers::new(1);
    for (seed, stop_at) in (0..24).zip([310, 400, 700, 1_000, 1_400, 2_000].into_iter().cycle()) {
        let control = Control::unlimited(&workers);
        let reading = measure(stop_at, || {
            if let Some(objective) = objective(seed, CITIES, &control) {
                search(&objective, 20, &control);
            }
        });
        assert!(reading.longest < 1_000 * CITIES, "{seed}: {reading:?}");
    }
}

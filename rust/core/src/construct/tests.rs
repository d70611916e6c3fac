//! Holds the assignment to all permutations, and the start tours to what they promise.

use super::{Assignment, Chains, follow_curve, patched, random_tour};
use crate::costs::{Points, Shape, Table};
use crate::{Control, Costs, Random, Workers, edges};

fn is_tour(tour: &[u32], len: usize) -> bool {
    let mut sorted = tour.to_vec();
    sorted.sort_unstable();
    sorted.into_iter().eq(0..len as u32)
}

/// The cheapest way to give the cities from `row` on a successor each among those not `taken`.
fn cheapest_assignment(costs: &Costs, row: u32, taken: u32) -> Option<i64> {
    if row as usize == costs.len() {
        return Some(0);
    }
    (0..costs.len() as u32)
        .filter(|&to| to != row && taken >> to & 1 == 0)
        .filter_map(|to| {
            Some(costs.get(row, to) + cheapest_assignment(costs, row + 1, taken | 1 << to)?)
        })
        .min()
}

#[test]
fn the_assignment_is_the_cheapest_and_its_duals_prove_it() {
    let workers = Workers::new(1);
    let control = Control::unlimited(&workers);
    for case in 0..300 {
        let mut random = Random::stream(1, case);
        let (len, spread) = (3 + case % 6, [2, 9, 1000][case % 3]);
        let entries: Vec<_> = (0..len * len)
            .map(|_| random.below(spread) as i64 - 3)
            .collect();
        let table = Table::new(&entries, false, true).unwrap();
        let costs = Costs::from_matrix(&table, &Shape::default(), |_| None, &control).unwrap();
        let assignment = Assignment::solve(&costs, i64::MAX, &control).unwrap();
        let (leaving, arriving) = (&assignment.leaving, &assignment.arriving);
        let priced = |a: usize, b: usize| {
            costs.get(a as u32, b as u32) * costs.precision() + leaving[a] + arriving[b]
        };
        assert!(
            (0..len).all(|a| (0..len).all(|b| a == b || priced(a, b) >= 0)),
            "case {case}"
        );
        assert!(is_tour(&assignment.successor, len));
        let arcs = || (0..).zip(assignment.successor.iter().copied());
        assert!(
            arcs().all(|(a, b)| a != b && priced(a as usize, b as usize) <= 1),
            "case {case}"
        );
        let value = arcs().map(|(a, b)| costs.get(a, b)).sum();
        assert_eq!(
            Some(value),
            cheapest_assignment(&costs, 0, 0),
            "case {case}"
        );
        let offers =
            |city: u32| (0..len as u32).filter(move |other| (city + other).is_multiple_of(3));
        assert!(is_tour(
            &patched(&costs, &assignment.successor, offers, &control).unwrap(),
            len
        ));
    }
}

#[test]
fn splicing_brings_in_every_required_edge_and_spares_a_tour_that_has_them() {
    for case in 0..300 {
        let mut random = Random::stream(2, case);
        let (len, symmetric) = (3 + case % 11, case % 2 == 0);
        let (mut witness, mut tour) = (vec![0; len], vec![0; len]);
        random_tour(&mut random, &mut witness);
        random_tour(&mut random, &mut tour);
        let mut required: Vec<_> = edges(&witness).filter(|_| random.below(3) > 0).collect();
        random.shuffle(&mut required);
        let chains = Chains::new(len, &required, symmetric).unwrap();
        let holds = |tour: &[u32], (a, b)| {
            edges(tour).any(|edge| edge == (a, b) || (symmetric && edge == (b, a)))
        };
        let spliced = chains.splice(&tour);
        assert!(is_tour(&spliced, len));
        assert!(
            required.iter().all(|&edge| holds(&spliced, edge)),
            "case {case}"
        );
        assert!(
            edges(&witness).all(|edge| holds(&chains.splice(&witness), edge)),
            "case {case}"
        );
    }
}

#[test]
fn the_curve_goes_round_a_lattice_in_unit_steps() {
    for side in [2, 4, 32] {
        let mut cells: Vec<_> = (0..side * side)
            .map(|cell| [cell / side, cell % side].map(f64::from))
            .collect();
        Random::stream(3, 0).shuffle(&mut cells);
        let points = Points::new(cells.as_flattened(), 2, "euclidean").unwrap();
        let tour = follow_curve(&points);
        assert!(is_tour(&tour, cells.len()));
        assert!(
            edges(&tour).all(|(a, b)| points.distance(a, b) == 1.0),
            "side {side}"
        );
    }
}

//! Runs the strong searches with debug assertions on, which hold every move to its predicted gain.

use std::sync::Arc;

use tspmeta_core::costs::{Points, Shape, Table};
use tspmeta_core::proof::branching::branch_and_bound;
use tspmeta_core::proof::hamiltonian::{Verdict, find_tour};
use tspmeta_core::proof::{lower_bound, subsets};
use tspmeta_core::search::eax::{Mating, Population};
use tspmeta_core::search::ils::Chain;
use tspmeta_core::search::lk::start_tour;
use tspmeta_core::search::{Graph, SparseGraph};
use tspmeta_core::{Control, Costs, Random, Workers, edges};

/// Points on a coarse grid, so that there are ties and duplicates, or a matrix with gaps.
fn random_costs(cities: usize, seed: u64, control: &Control) -> Arc<Costs> {
    let mut random = Random::stream(seed, cities);
    let required = if random.below(2) == 0 {
        vec![(0, 2)]
    } else {
        Vec::new()
    };
    let shape = Shape {
        open: random.below(2) == 0,
        required,
        ..Shape::default()
    };
    let costs = if cities > 200 || seed.is_multiple_of(2) {
        let coordinates: Vec<_> = (0..2 * cities)
            .map(|_| random.below(2 * cities.isqrt()) as f64)
            .collect();
        Costs::from_points(
            Points::new(&coordinates, 2, "MAN_2D").unwrap(),
            &shape,
            control,
        )
    } else {
        let mut entry = |_| {
            if random.below(20) == 0 {
                f64::INFINITY
            } else {
                random.below(cities * cities / 4 + 10) as f64 - 5.0
            }
        };
        let entries: Vec<_> = (0..cities * cities).map(&mut entry).collect();
        Costs::from_matrix(
            &Table::new(&entries, false, false).unwrap(),
            &shape,
            |_| None,
            control,
        )
    };
    Arc::new(costs.unwrap())
}

fn graph(costs: &Arc<Costs>, control: &Control) -> Graph {
    SparseGraph::new(Arc::clone(costs), control)
        .unwrap()
        .into_graph(10, control)
        .unwrap()
}

fn length(costs: &Costs, graph: &Graph, nodes: &[u32]) -> i64 {
    checked_length(costs, &graph.cities(nodes))
}

fn checked_length(costs: &Costs, tour: &[u32]) -> i64 {
    let mut sorted = tour.to_vec();
    sorted.sort_unstable();
    assert!(sorted.into_iter().eq(0..costs.len() as u32));
    costs.tour_length(tour)
}

fn kicked(costs: &Arc<Costs>, rounds: u64, control: &Control) -> i64 {
    let graph = graph(costs, control);
    let mut chain = Chain::new(start_tour(&graph, 0, &mut Random::stream(0, 0), control));
    let mut shortest = length(costs, &graph, chain.order());
    for round in 0..rounds {
        chain.advance(&graph, 200, round, control);
        let now = length(costs, &graph, chain.order());
        assert!(now <= shortest);
        shortest = now;
    }
    shortest
}

#[test]
fn kicks_and_the_bound_enclose_the_optimum() {
    let workers = Workers::new(2);
    let control = Control::unlimited(&workers);
    let mut hits = 0;
    for seed in 0..100 {
        let costs = random_costs(3 + seed as usize % 9, seed, &control);
        let optimum = costs.tour_length(&subsets::shortest_tour(&costs, &control).unwrap());
        let sparse = SparseGraph::of_every_city(Arc::clone(&costs), &control).unwrap();
        assert!(
            lower_bound(sparse, 120, &control).unwrap() <= optimum,
            "seed {seed}"
        );
        hits += usize::from(kicked(&costs, 2, &control) == optimum);
    }
    assert!(hits >= 95, "{hits}");
}

#[test]
fn regions_and_the_two_level_list_keep_a_tour() {
    let workers = Workers::new(2);
    let control = Control::unlimited(&workers);
    let costs = random_costs(24_000, 0, &control);
    let rough = costs.tour_length(
        &SparseGraph::new(Arc::clone(&costs), &control)
            .unwrap()
            .cities(),
    );
    assert!(kicked(&costs, 3, &control) < rough);
}

#[test]
fn breeding_never_lengthens_a_tour() {
    let workers = Workers::new(2);
    let control = Control::unlimited(&workers);
    let mut improved = 0;
    for seed in 0..8 {
        let costs = random_costs(150, seed, &control);
        let graph = graph(&costs, &control);
        let mut population = Population::new(&graph);
        population.grow(&graph, 12, seed, &control);
        let first: Vec<_> = population.lengths().collect();
        for generation in 0..10 {
            let mating = Mating {
                children: 100,
                brood: 2,
                blocks: generation % 2 == 1,
            };
            population.breed(&graph, mating, generation, &control);
        }
        assert!(
            population
                .lengths()
                .zip(&first)
                .all(|(now, &before)| now <= before)
        );
        improved += usize::from(
            population
                .lengths()
                .zip(&first)
                .any(|(now, &before)| now < before),
        );

        length(&costs, &graph, population.best().unwrap());
    }
    // Some of these populations start at the optimum.
    assert!(improved >= 4, "{improved}");
}

#[test]
fn branch_and_bound_proves_only_the_optimum() {
    let workers = Workers::new(1);
    let control = Control::unlimited(&workers);
    let mut proven = [0; 2];
    for seed in 0..400 {
        let costs = random_costs(4 + seed as usize % 9, seed, &control);
        let optimum = costs.tour_length(&subsets::shortest_tour(&costs, &control).unwrap());
        for (budget, count) in [10, 5_000].into_iter().zip(&mut proven) {
            let (tour, is_proven) = branch_and_bound(&costs, budget, &control);
            assert!(
                checked_length(&costs, &tour) == optimum || !is_proven,
                "seed {seed}"
            );
            *count += usize::from(is_proven);
        }
    }
    assert!(proven[0] < 350 && proven[1] > 380, "{proven:?}");
}

#[test]
fn branch_and_bound_with_no_time_gives_a_tour_and_no_proof() {
    let workers = Workers::new(1);
    for seed in 0..50 {
        let costs = random_costs(20, seed, &Control::unlimited(&workers));
        let expired = Control::new(&workers, Some(std::time::Instant::now()), &|| false);
        let (tour, is_proven) = branch_and_bound(&costs, 5_000, &expired);
        checked_length(&costs, &tour);
        assert!(!is_proven, "seed {seed}");
    }
}

#[test]
fn backtracking_finds_a_tour_just_when_there_is_one() {
    let workers = Workers::new(1);
    let control = Control::unlimited(&workers);
    let mut found = 0;
    for case in 0..600 {
        let mut random = Random::stream(7, case);
        let (len, symmetric) = (3 + case % 10, case % 4 < 2);
        let mut entries = vec![f64::INFINITY; len * len];
        for _ in 0..(if symmetric { 2 } else { 3 }) * len {
            let (a, b) = (random.below(len), random.below(len));
            entries[a * len + b] = 1.0;
            entries[if symmetric { b * len + a } else { 0 }] = 1.0;
        }
        let required = (entries[1] == 1.0).then_some((0, 1)).into_iter().collect();
        let shape = Shape {
            open: case % 3 == 0,
            required,
            ..Shape::default()
        };
        let table = Table::new(&entries, symmetric, true).unwrap();
        let costs = Costs::from_matrix(&table, &shape, |_| None, &control).unwrap();
        let is_route = |tour: &[u32]| {
            let holds =
                |a, b| edges(tour).any(|edge| edge == (a, b) || symmetric && edge == (b, a));
            edges(tour).all(|(a, b)| !costs.is_missing(costs.get(a, b)))
                && shape.required.iter().all(|&(a, b)| holds(a, b))
        };
        match find_tour(&costs, usize::MAX, 0, &control) {
            Verdict::Tour(tour) => {
                checked_length(&costs, &tour);
                assert!(is_route(&tour), "case {case}");
                found += 1;
            }
            verdict => {
                assert_eq!(verdict, Verdict::Impossible);
                assert!(
                    !is_route(&subsets::shortest_tour(&costs, &control).unwrap()),
                    "case {case}"
                );
            }
        }
    }
    assert!((150..450).contains(&found), "{found}");
}

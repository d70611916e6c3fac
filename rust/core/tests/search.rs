//! Runs the strong searches with debug assertions on, which hold every move to its predicted gain.

use std::sync::Arc;

use tspmeta_core::costs::{Points, Shape, Table};
use tspmeta_core::proof::{lower_bound, subsets};
use tspmeta_core::search::eax::{Mating, Population};
use tspmeta_core::search::ils::Chain;
use tspmeta_core::search::{Graph, Sketch};
use tspmeta_core::{Control, Costs, Random, Workers};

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
                random.below(30) as f64 - 5.0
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
    Sketch::new(Arc::clone(costs), control)
        .unwrap()
        .into_graph(10, control)
        .unwrap()
}

fn length(costs: &Costs, graph: &Graph, nodes: &[u32]) -> i64 {
    let tour = graph.cities(nodes);
    let mut sorted = tour.clone();
    sorted.sort_unstable();
    assert!(sorted.into_iter().eq(0..costs.len() as u32));
    costs.tour_length(&tour)
}

fn kicked(costs: &Arc<Costs>, rounds: u64, control: &Control) -> i64 {
    let graph = graph(costs, control);
    let mut chain = Chain::new(graph.first_tour(&mut Random::stream(0, 0), control));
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
        let sketch = Sketch::of_every_city(Arc::clone(&costs), &control).unwrap();
        assert!(
            lower_bound(sketch, 120, &control).unwrap() <= optimum,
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
    let rough = costs.tour_length(&Sketch::new(Arc::clone(&costs), &control).unwrap().cities());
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

//! Every kernel polls its `Control` often, and ends soon after it is told to, on any costs.
//!
//! Work is counted and not timed. On a matrix, a pass over the input is as much work as there are
//! cities squared, so a loop over all costs that does not poll fails here.

use std::sync::Arc;

use crate::costs::{Points, Shape, Table};
use crate::methods::classics::{annealing, ants};
use crate::methods::mpso::local_searches::FourSearches;
use crate::moves::local_search::LocalSearch;
use crate::moves::{best_move, or_opt::OrOpt, two_opt::AllReversals};
use crate::proof::relaxation::Subproblem;
use crate::search::SparseGraph;
use crate::search::eax::{Mating, Population};
use crate::search::ils::Chain;
use crate::search::lk::start_tour;
use crate::spatial::neighbours;
use crate::support::meter::measure;
use crate::{Control, Costs, Random, Workers, construct, proof};

const CITIES: usize = 600;
/// The most work for each city between two polls.
const WORK_PER_CITY: usize = 250;

type Input = fn(&mut Random, &Control) -> Option<Costs>;
type Kernel = fn(&Arc<Costs>, &Control) -> Option<()>;

fn matrix(control: &Control, mut entry: impl FnMut(usize, usize) -> f64) -> Option<Costs> {
    let entries: Vec<_> = (0..CITIES * CITIES)
        .map(|at| entry(at / CITIES, at % CITIES))
        .collect();
    let table = Table::new(&entries, false, false).unwrap();
    Costs::from_matrix(
        &table,
        &Shape::default(),
        |costs| proof::probe(costs, control),
        control,
    )
    .ok()
}

fn points(
    control: &Control,
    shape: Shape,
    dimension: usize,
    value: impl FnMut(usize) -> f64,
) -> Option<Costs> {
    let coordinates: Vec<_> = (0..CITIES * dimension).map(value).collect();
    Costs::from_points(
        Points::new(&coordinates, dimension, "euclidean").unwrap(),
        &shape,
        control,
    )
    .ok()
}

const INPUTS: [(&str, Input); 7] = [
    ("stand-ins", |random, control| {
        matrix(control, |_, _| {
            if random.below(3) == 0 {
                1e30
            } else {
                random.unit()
            }
        })
    }),
    ("wild sizes", |random, control| {
        matrix(control, |_, _| (100.0 * random.unit()).exp())
    }),
    ("tolls", |random, control| {
        matrix(control, |_, to| (to * 37 % CITIES) as f64 + random.unit())
    }),
    ("gaps", |random, control| {
        matrix(control, |_, _| {
            if random.below(9) > 0 {
                f64::INFINITY
            } else {
                1.0
            }
        })
    }),
    ("repeats", |random, control| {
        points(control, Shape::default(), 2, |_| random.below(4) as f64)
    }),
    ("a line", |random, control| {
        points(
            control,
            Shape {
                open: true,
                required: vec![],
                ..Shape::default()
            },
            1,
            |_| random.unit(),
        )
    }),
    ("strokes", |random, control| {
        let required = (0..CITIES as u32)
            .step_by(2)
            .map(|city| (city, city + 1))
            .collect();
        points(
            control,
            Shape {
                open: false,
                required,
                ..Shape::default()
            },
            2,
            |_| random.unit(),
        )
    }),
];

/// As the bindings do, goes on only if the last step was not stopped.
fn whole<T>(output: T, control: &Control) -> Option<T> {
    (!control.gave_up()).then_some(output)
}

const KERNELS: [(&str, Kernel); 6] = [
    ("start tours", |costs, control| {
        let near = whole(neighbours::nearest(costs, 10, control), control)?;
        let (appeal, mut tour) = (vec![1.0; near.as_slice().len()], vec![0; costs.len()]);
        construct::nearest_neighbour(costs, &near, 0, &mut tour, control);
        construct::cheapest_insertion(costs, whole(0, control)?, &mut tour, control);
        construct::farthest_insertion(costs, whole(0, control)?, &mut tour, control);
        whole((), control)?;
        whole(construct::greedy_edge(costs, &near, control), control)?;
        ants::walk_ant(
            costs,
            &near,
            &appeal,
            &mut tour,
            Random::stream(0, 0),
            control,
        );
        Some(())
    }),
    ("simple moves", |costs, control| {
        let near = whole(neighbours::nearest(costs, 5, control), control)?;
        let mut tour: Vec<_> = (0..costs.len() as u32).collect();
        best_move::best_two_opt_move(costs, &mut tour, &mut Vec::new(), control);
        let step = annealing::Step {
            moves: 20_000,
            segment: 3,
            temperature: 1.0,
        };
        annealing::anneal(costs, &near, &mut tour, step, Random::stream(0, 0), control);
        whole(LocalSearch::default(), control)?
            .run::<AllReversals>(costs, &near, &mut tour, None, control);
        whole(LocalSearch::default(), control)?
            .run::<OrOpt>(costs, &near, &mut tour, None, control);
        whole(LocalSearch::default(), control)?
            .run::<FourSearches>(costs, &near, &mut tour, None, control);
        Some(())
    }),
    ("kicks", |costs, control| {
        let graph = SparseGraph::new(Arc::clone(costs), control)?.into_graph(10, control)?;
        let start = start_tour(&graph, 0, &mut Random::stream(0, 0), control);
        Chain::new(whole(start, control)?).advance(&graph, 100, 0, control);
        Some(())
    }),
    ("crossover", |costs, control| {
        let graph = SparseGraph::new(Arc::clone(costs), control)?.into_graph(0, control)?;
        let mut population = Population::new(&graph);
        population.grow(&graph, 3, 0, control);
        for blocks in [false, true] {
            let mating = whole(
                Mating {
                    children: 100,
                    brood: 5,
                    blocks,
                },
                control,
            )?;
            population.breed(&graph, mating, 0, control);
        }
        Some(())
    }),
    ("proofs", |costs, control| {
        whole(proof::obstacle(costs, control), control)?;
        whole(
            proof::hamiltonian::find_tour(costs, 500, 0, control),
            control,
        )?;
        proof::lower_bound(
            SparseGraph::of_every_city(Arc::clone(costs), control)?,
            12,
            control,
        )
        .map(drop)
    }),
    ("cuts", |costs, control| {
        let tour: Vec<_> = (0..costs.len() as u32).collect();
        let mut branch = Subproblem::new(Arc::clone(costs), &tour, control)?;
        let (rows, columns) = branch.shape();
        let (duals, random) = (vec![1.0; rows], &mut Random::stream(0, 0));
        branch.price(&duals, false, i64::MAX, control)?;
        let values = vec![rows as f64 / columns as f64; columns];
        let solution = branch.solution(&values);
        branch.eliminate(&duals, 1 << 58, control)?;
        branch.cut_subtours(&solution, random, control)?;
        branch.splits(&solution, 5, random, control).map(drop)
    }),
];

/// The most work between polls in a whole run of `work`, and in runs that are stopped on the way.
fn longest_stretch(work: impl Fn(&Control)) -> usize {
    let workers = Workers::new(1);
    let run = |stop_at: usize| measure(stop_at, || work(&Control::unlimited(&workers)));
    let complete = run(usize::MAX);
    let stops = [1, 30, 100, 400].map(|thousandths| complete.polls * thousandths / 1000);
    stops
        .map(|stop_at| run(stop_at).longest)
        .into_iter()
        .fold(complete.longest, usize::max)
}

#[test]
fn no_kernel_works_long_between_polls() {
    let workers = Workers::new(1);
    let mut late = Vec::new();
    for (input, make) in INPUTS {
        let make = |control: &Control| make(&mut Random::stream(0, 0), control);
        let costs = Arc::new(make(&Control::unlimited(&workers)).unwrap());
        let mut stretches = vec![("conversion", longest_stretch(|control| drop(make(control))))];
        for (name, kernel) in KERNELS {
            stretches.push((name, longest_stretch(|control| _ = kernel(&costs, control))));
        }
        for (name, work) in stretches {
            assert!(work > 0, "{name} on {input} counts no work");
            if work > WORK_PER_CITY * CITIES {
                late.push((input, name, work / CITIES));
            }
        }
    }
    assert_eq!(late, []);
}

//! Holds the answers of the k-d tree and of the vectorised scans to plain scans.

use super::Unvisited;
use super::kd_tree::KdTree;
use super::scans::{cheapest_in_columns, cheapest_in_row};
use super::surroundings::{NEAREST, Pool, Surroundings};
use crate::costs::{Points, Shape, Table};
use crate::{Control, Costs, NONE, Random, Workers};

/// Points with many ties and duplicates, or none.
fn random_points(random: &mut Random, count: usize, dimension: usize) -> Points<'static> {
    let side = [3, 20, 1 << 30][random.below(3)];
    let coordinates: Vec<_> = (0..count * dimension)
        .map(|_| random.below(side) as f64)
        .collect();
    let metric = ["euclidean", "manhattan", "chebyshev"][random.below(3)];
    Points::new(&coordinates, dimension, metric)
        .unwrap()
        .into_owned()
}

fn tree_of(points: &Points) -> KdTree {
    KdTree::new(
        points,
        (0..points.len() as u32).collect(),
        &Control::unlimited(&Workers::new(1)),
    )
}

fn separation(points: &Points, a: u32, b: u32) -> f64 {
    points.metric().norm().between(points.at(a), points.at(b))
}

#[test]
fn the_nearest_points_are_those_of_a_scan() {
    for case in 0..60 {
        let mut random = Random::stream(1, case);
        let count = 1 + random.below(150);
        let points = random_points(&mut random, count, 1 + case % 5);
        let (tree, mut found) = (tree_of(&points), Vec::new());
        for (slot, &point) in tree.order().iter().enumerate() {
            let wanted = random.below(12);
            let accepts = |other: u32| other % 3 != point % 3;
            tree.nearest(slot, wanted, accepts, &mut found);
            let mut expected: Vec<_> = (0..count as u32)
                .filter(|&other| accepts(other))
                .map(|other| separation(&points, point, other))
                .collect();
            expected.sort_by(f64::total_cmp);
            expected.truncate(wanted);
            let true_gaps: Vec<_> = found
                .iter()
                .map(|&(_, other)| separation(&points, point, other))
                .collect();
            assert_eq!(true_gaps, expected, "case {case}");
        }
    }
}

#[test]
fn each_octant_has_its_nearest_point() {
    for case in 0..40 {
        let mut random = Random::stream(2, case);
        let points = random_points(&mut random, 80, 2);
        let tree = tree_of(&points);
        for (slot, &point) in tree.order().iter().enumerate() {
            let mut expected = [f64::INFINITY; 8];
            for other in (0..80).filter(|&other| points.at(other) != points.at(point)) {
                let [dx, dy] = [0, 1].map(|axis| points.at(other)[axis] - points.at(point)[axis]);
                let eighths =
                    (dy.atan2(dx) / std::f64::consts::FRAC_PI_4 + 8.0 + 1e-12) as usize % 8;
                let nearest = &mut expected[eighths / 2 + 4 * (eighths % 2)];
                *nearest = nearest.min(separation(&points, point, other));
            }
            let found = std::array::from_fn(|octant| {
                match tree.nearest_in_octant(slot, [0, 1], octant, NONE, &mut 1_000) {
                    NONE => f64::INFINITY,
                    other => separation(&points, point, tree.order()[other as usize]),
                }
            });
            assert_eq!(found, expected, "case {case}");
        }
    }
}

#[test]
fn the_nearest_unvisited_city_is_that_of_a_scan() {
    let workers = Workers::new(1);
    let control = Control::unlimited(&workers);
    for case in 0..20 {
        let mut random = Random::stream(3, case);
        let shape = Shape {
            open: case % 2 == 0,
            required: vec![(5, 9); case % 3],
            ..Shape::default()
        };
        let points = random_points(&mut random, 150 + 10 * case, 1 + case % 3);
        let costs = Costs::from_points(points, &shape, &control).unwrap();
        let mut left: Vec<_> = (0..costs.len() as u32).collect();
        let mut unvisited = Unvisited::new(&costs, left.clone(), &control);
        random.shuffle(&mut left);
        while let [_, .., city] = left[..] {
            left.pop();
            unvisited.remove(city);
            let nearest = unvisited.nearest(city, &control);
            assert!(left.contains(&nearest));
            let least = left.iter().map(|&other| costs.get(city, other)).min();
            assert_eq!(Some(costs.get(city, nearest)), least, "case {case}");
        }
    }
}

#[test]
fn ties_go_by_index_without_a_look_at_each() {
    let workers = Workers::new(1);
    let control = Control::unlimited(&workers);
    let (cities, coordinates) = (4000, vec![0.0; 8000]);
    for metric in ["euclidean", "GEO"] {
        let points = Points::new(&coordinates, 2, metric).unwrap();
        let costs = Costs::from_points(points, &Shape::default(), &control).unwrap();
        let lists = super::neighbours::nearest(&costs, 3, &control);
        assert_eq!([lists.of(1), lists.of(3999)], [[0, 2, 3], [0, 1, 2]]);
        let mut left = super::cheapest::Remaining::new(cities, lists.index());
        let work = crate::support::meter::measure(usize::MAX, || {
            super::neighbours::nearest(&costs, 3, &control);
        });
        assert!(work.longest < 2000, "{metric}: {}", work.longest);
        (0..2000).for_each(|city| left.remove(city));
        assert_eq!(left.nearest(&costs, 2000), 2001);
    }
}

#[test]
fn a_leaf_s_survey_finds_the_nearest_points_and_most_octants() {
    let (mut octants, mut missed) = (0, 0);
    for case in 0..60 {
        let mut random = Random::stream(4, case);
        let (count, dimension) = (2 + random.below(400), 1 + case % 4);
        let points = random_points(&mut random, count, dimension);
        let mut tree = tree_of(&points);
        tree.forget_order();
        let mut pool = Pool::default();
        let gap = |a: usize, b: u32| match b {
            NONE => f64::INFINITY,
            _ => tree.norm().between(tree.at(a), tree.at(b as usize)),
        };
        let is_near = |found: f64, least: f64| found >= least && found <= least * 1.001;
        for leaf in tree.leaves() {
            let mut found = vec![Surroundings::EMPTY; leaf.end - leaf.start];
            pool.survey(&tree, leaf, [0, 1.min(dimension - 1)], &mut found);
            for (slot, around) in (leaf.start..).zip(found) {
                let others = (0..count as u32).filter(|&other| other as usize != slot);
                let mut expected: Vec<_> = others.map(|other| gap(slot, other)).collect();
                expected.sort_by(f64::total_cmp);
                expected.resize(NEAREST, f64::INFINITY);
                for (rank, &other) in around.nearest.iter().enumerate() {
                    assert!(is_near(gap(slot, other), expected[rank]), "case {case}");
                    assert!(other == NONE || !around.nearest[..rank].contains(&other));
                }
                for octant in (0..8).filter(|_| dimension == 2) {
                    let nearest = tree.nearest_in_octant(slot, [0, 1], octant, NONE, &mut 1_000);
                    octants += 1;
                    missed += usize::from(!is_near(
                        gap(slot, around.octants[octant]),
                        gap(slot, nearest),
                    ));
                }
            }
        }
    }
    assert!(missed * 25 < octants, "{missed} of {octants}");
}

#[test]
fn the_cheapest_of_rows_and_columns_are_those_of_a_sort() {
    let workers = Workers::new(1);
    let control = Control::unlimited(&workers);
    for case in 0..24 {
        let mut random = Random::stream(5, case);
        let len = [2, 9, 33, 70, 256, 300][case % 6];
        let (spread, count) = ([1, 4, 1 << 40][case / 6 % 3], 1 + random.below(20));
        let mut draw = |_| random.below(spread) as i64 - 2;
        let entries: Vec<_> = (0..len * len).map(&mut draw).collect();
        let tolls: Vec<_> = (0..len).map(&mut draw).collect();
        let table = Table::new(&entries, false, true).unwrap();
        let costs = Costs::from_matrix(&table, &Shape::default(), |_| None, &control).unwrap();
        let columns = cheapest_in_columns(&costs, &tolls, count, &control).unwrap();
        let mut row = Vec::new();
        for city in 0..len as u32 {
            cheapest_in_row(&costs, city, &tolls, count, &mut row);
            for (found, is_row) in [(&row, true), (&columns[city as usize], false)] {
                let price = |other: u32| {
                    let (from, to) = if is_row { (city, other) } else { (other, city) };
                    costs.get(from, to) * costs.precision() + tolls[other as usize]
                };
                let mut expected: Vec<_> = (0..len as u32)
                    .filter(|&other| other != city)
                    .map(price)
                    .collect();
                expected.sort_unstable();
                expected.truncate(count);
                let prices: Vec<_> = found.iter().map(|&(_, _, other)| price(other)).collect();
                assert_eq!(prices, expected, "case {case}");
            }
        }
    }
}

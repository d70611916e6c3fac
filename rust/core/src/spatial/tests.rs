//! Holds the k-d tree's answers to scans of all points.

use super::Unvisited;
use super::kd_tree::KdTree;
use crate::costs::{Points, Shape};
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
            let found = tree
                .octant_neighbours(slot, [0, 1], std::iter::empty())
                .map(|other| match other {
                    NONE => f64::INFINITY,
                    _ => separation(&points, point, other),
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

use super::{Cut, Mark, Solution, combs, subtours};
use crate::{Control, Random, Workers, edges};

fn random_tour(len: usize, random: &mut Random) -> Vec<u32> {
    let mut tour: Vec<u32> = (0..len as u32).collect();
    random.shuffle(&mut tour);
    tour
}

/// The mean of a few sets of cycles, each of which covers every node.
fn mixture(len: usize, random: &mut Random) -> Solution {
    let mut all = Vec::new();
    let (mut order, count) = (random_tour(len, random), 2 + random.below(3));
    for _ in 0..count {
        order.swap(random.below(len), random.below(len));
        let (first, second) = order.split_at([0, 3, 4][random.below(3)]);
        all.extend(
            edges(first)
                .chain(edges(second))
                .map(|(a, b)| (a, b, 1.0 / count as f64)),
        );
    }
    Solution::new(len, all.into_iter())
}

fn slack(cut: &Cut, solution: &Solution) -> f64 {
    cut.slack(solution, &mut vec![Mark::default(); solution.len()])
}

#[test]
fn whatever_marks_make_a_cut_no_tour_breaks_it() {
    let (mut random, mut made, mut tight) = (Random::stream(0, 0), 0, 0);
    for _ in 0..4_000 {
        let dominoes = random.below(4);
        let mark = |_| {
            let mut halves = [0; 8];
            (0..dominoes).for_each(|domino| halves[random.below(4)] |= 1 << domino);
            Mark {
                halves: [halves[0], halves[1]],
                handle: random.below(2) == 1,
            }
        };
        let marks: Vec<Mark> = (0..6).map(mark).collect();
        let Some(cut) = Cut::new(marks.into_iter()) else {
            continue;
        };
        made += 1;
        for _ in 0..200 {
            let tour = random_tour(6, &mut random);
            let slack = slack(&cut, &Solution::of_tour(&tour));
            assert!(slack >= 0.0, "{cut:?} cuts off {tour:?}");
            tight += usize::from(slack == 0.0 && dominoes == 3);
        }
    }
    assert!(made > 1_000 && tight > 100, "{made} cuts, {tight} tight");
}

#[test]
fn a_broken_subtour_inequality_is_found_whenever_there_is_one() {
    let (workers, mut random, mut broken) = (Workers::new(1), Random::stream(1, 0), 0);
    for _ in 0..300 {
        let solution = mixture(10, &mut random);
        let width = |set: u32| -> f64 {
            let crosses = |edge: &&(u32, u32, f64)| (set >> edge.0 ^ set >> edge.1) & 1 == 1;
            solution
                .edges()
                .iter()
                .filter(crosses)
                .map(|edge| edge.2)
                .sum()
        };
        let is_broken = (1..512).any(|set| width(set) < 1.999);
        let found = subtours(&solution, &mut random, &Control::unlimited(&workers)).unwrap();
        assert_eq!(!found.is_empty(), is_broken);
        for violated in found {
            assert!((slack(&violated.cut, &solution) + violated.by).abs() < 1e-9);
        }
        broken += usize::from(is_broken);
    }
    assert!((50..250).contains(&broken), "{broken}");
}

#[test]
fn a_comb_is_found_whose_teeth_are_no_single_edges() {
    // Two triangles of halves. Each pair of corners is joined through a square of halves.
    let mut all = Vec::new();
    for tooth in 0..3 {
        let [a, b, c, d, e, f] = [0, 1, 2, 3, 4, 5].map(|node| 6 * tooth + node);
        let halves = [
            (a, (a + 6) % 18),
            (f, (f + 6) % 18),
            (a, b),
            (a, c),
            (b, d),
            (c, e),
            (d, f),
            (e, f),
        ];
        all.extend(halves.map(|(from, to)| (from, to, 0.5)));
        all.extend([(b, c, 1.0), (d, e, 1.0)]);
    }
    let (solution, workers) = (Solution::new(18, all.into_iter()), Workers::new(1));
    let (control, mut random) = (Control::unlimited(&workers), Random::stream(0, 0));
    assert!(
        subtours(&solution, &mut random, &control)
            .unwrap()
            .is_empty()
    );
    let found = combs(&solution, &[], &mut random, &control).unwrap();
    assert!(
        found
            .iter()
            .any(|violated| slack(&violated.cut, &solution) == -1.0)
    );
}

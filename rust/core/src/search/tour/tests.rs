//! Holds tours and cuts to plain lists and sets of edges.

use std::collections::BTreeSet;

use super::{Cuts, Order, Tour, TwoLevelTour, UndoLog};
use crate::construct::random_tour;
use crate::{Random, edges};

fn edge_set(order: &[u32]) -> BTreeSet<(u32, u32)> {
    edges(order).map(|(a, b)| (a.min(b), a.max(b))).collect()
}

/// Cuts a tour at random and joins the pieces in a random order and direction. Returns the cuts,
/// and the new tour as slicing a list makes it.
fn random_exchange(tour: &impl Order, random: &mut Random) -> (Cuts, Vec<u32>) {
    let len = tour.len();
    let mut positions: Vec<u32> = (0..len as u32).collect();
    random.shuffle(&mut positions);
    positions.truncate(2 + random.below(len.min(7) - 1));
    let mut cuts = Cuts::default();
    let mut tails: Vec<_> = positions
        .iter()
        .map(|&at| (at, cuts.cut_after(at)))
        .collect();
    tails.sort_unstable();
    let order = tour.to_vec();
    let mut pieces: Vec<_> = (0..tails.len())
        .map(|cut| {
            let ((from, before), (to, tail)) = (tails[cut], tails[(cut + 1) % tails.len()]);
            let count = (to as usize + len - from as usize) % len;
            let mut nodes: Vec<_> = (1..=count)
                .map(|step| order[(from as usize + step) % len])
                .collect();
            if random.below(2) == 0 {
                return (before + 1, nodes, tail);
            }
            nodes.reverse();
            (tail, nodes, before + 1)
        })
        .collect();
    random.shuffle(&mut pieces);
    for (index, piece) in pieces.iter().enumerate() {
        cuts.join(piece.2, pieces[(index + 1) % pieces.len()].0);
    }
    cuts.sort();
    (cuts, pieces.into_iter().flat_map(|piece| piece.1).collect())
}

fn shuffled<T: Order>(random: &mut Random) -> T {
    let mut order = vec![0; 4 + random.below(60)];
    random_tour(random, &mut order);
    T::new(order)
}

fn rearranges_like_a_list<T: Order>() {
    for case in 0..100 {
        let mut random = Random::stream(1, case);
        let mut tour: T = shuffled(&mut random);
        for _ in 0..60 {
            let (cuts, expected) = random_exchange(&tour, &mut random);
            tour.rearrange(&cuts, &mut UndoLog::default());
            let order = tour.to_vec();
            assert_eq!(edge_set(&order), edge_set(&expected), "case {case}");
            for (&node, at) in order.iter().zip(0..) {
                assert_eq!(
                    (tour.position(node), tour.at(at)),
                    (at, node),
                    "case {case}"
                );
            }
        }
    }
}

#[test]
fn an_array_rearranges_like_a_list() {
    rearranges_like_a_list::<Tour>();
}

#[test]
fn a_two_level_tour_rearranges_like_a_list() {
    rearranges_like_a_list::<TwoLevelTour>();
}

#[test]
fn the_log_takes_every_change_back() {
    for case in 0..100 {
        let mut random = Random::stream(2, case);
        let (mut tour, mut log): (Tour, _) = (shuffled(&mut random), UndoLog::default());
        let before = tour.to_vec();
        for _ in 0..5 {
            tour.rearrange(&random_exchange(&tour, &mut random).0, &mut log);
        }
        tour.undo(&mut log);
        assert_eq!(tour.order(), before);
        assert!(
            before
                .iter()
                .zip(0..)
                .all(|(&node, at)| tour.position(node) == at)
        );
    }
}

#[test]
fn cuts_know_their_pieces_and_their_changes() {
    for case in 0..300 {
        let mut random = Random::stream(3, case);
        let tour: Tour = shuffled(&mut random);
        let (cuts, expected) = random_exchange(&tour, &mut random);
        let mut covered = vec![0; tour.len()];
        for head in cuts.heads() {
            let mut at = cuts.position(&tour, head);
            for _ in 0..cuts.piece_len(&tour, head) {
                covered[at as usize] += 1;
                at = tour.after(at);
            }
            assert_eq!(tour.before(at), cuts.position(&tour, cuts.along(head)));
        }
        assert!(covered.iter().all(|&times| times == 1), "case {case}");

        let (mut held, mut added) = (edge_set(tour.order()), Vec::new());
        cuts.for_each_change(&tour, |a, b, comes| match comes {
            true => added.push((a.min(b), a.max(b))),
            false => assert!(held.remove(&(a.min(b), a.max(b)))),
        });
        held.extend(added);
        assert_eq!(held, edge_set(&expected), "case {case}");
    }
}

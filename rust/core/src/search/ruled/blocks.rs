//! Moves that cut two or three edges: 2-opt, Or-opt, and swapping or reversing whole blocks.
//!
//! They are found as Lin and Kernighan find them, by following candidates while the partial gain
//! is positive. The rules are looked at only once a move would gain.

use super::candidates::Candidates;
use super::penalties::Penalties;
use super::route::{Links, Route};
use crate::support::queue::Queue;
use crate::{Control, NONE, Random};

/// The candidates that are tried for the first new edge and for the second, and for a kick.
const BREADTH: [usize; 2] = [6, 5];
const KICK_BREADTH: usize = 8;
/// A move takes time for every node between its cuts.
const MOST_MOVED: f64 = 3_000.0;

/// One end of an edge of the route.
#[derive(Clone, Copy)]
struct End {
    node: u32,
    /// The edge's tail, which names it.
    edge: u32,
    is_tail: bool,
}

impl End {
    #[inline(always)]
    fn at(links: &Links, node: u32, is_tail: bool) -> Option<Self> {
        let edge = if is_tail { node } else { links.previous(node) };
        (edge != NONE && links.next(edge) != NONE).then_some(Self {
            node,
            edge,
            is_tail,
        })
    }

    #[inline(always)]
    fn other(self, links: &Links) -> Self {
        let node = if self.is_tail {
            links.next(self.edge)
        } else {
            self.edge
        };
        Self {
            node,
            is_tail: !self.is_tail,
            ..self
        }
    }
}

/// The blocks that come to lie between `tail` and `head`, each from its new first node to its last.
#[derive(Clone, Copy)]
struct Move {
    tail: u32,
    head: u32,
    blocks: [[u32; 2]; 2],
    count: usize,
}

impl Move {
    /// `ends` holds both ends of each cut edge. New edges join the second to the third, and so on
    /// round to the first. `None` if that leaves a loop.
    #[inline(always)]
    fn of<const N: usize>(links: &Links, ends: [End; N]) -> Option<Self> {
        let ranks = ends.map(|end| links.rank(end.edge));
        let slots: [usize; N] = std::array::from_fn(|at| {
            ranks.iter().filter(|&&rank| rank < ranks[at]).count() + usize::from(!ends[at].is_tail)
        });
        let (mut nodes, mut mates) = ([0; N], [0; N]);
        for at in 0..N {
            nodes[slots[at]] = ends[at].node;
            mates[slots[at]] = slots[if at % 2 == 1 {
                (at + 1) % N
            } else {
                (at + N - 1) % N
            }];
        }
        let mut found = Self {
            tail: nodes[0],
            head: nodes[N - 1],
            blocks: [[NONE; 2]; 2],
            count: N / 2 - 1,
        };
        let mut slot = 0;
        for block in &mut found.blocks[..N / 2 - 1] {
            let entry = mates[slot];
            if entry == N - 1 {
                return None;
            }
            slot = if entry % 2 == 1 { entry + 1 } else { entry - 1 };
            *block = [nodes[entry], nodes[slot]];
        }
        Some(found)
    }

    fn nodes(self, links: &Links) -> impl Iterator<Item = u32> {
        self.blocks
            .into_iter()
            .take(self.count)
            .flat_map(|[from, to]| links.stretch(from, to))
    }

    /// Whether the move is not too long to make, and keeps the precedences.
    fn is_allowed(self, route: &Route) -> bool {
        let (links, precedence) = (&route.links, &route.objective.precedence);
        let share = (links.head_rank(self.head) - links.rank(self.tail)) as f64 / u64::MAX as f64;
        if share * route.inner_count as f64 > MOST_MOVED {
            return false;
        }
        if precedence.is_empty {
            return true;
        }
        let ranks = |[from, to]: [u32; 2]| {
            links.rank(from).min(links.rank(to))..=links.rank(from).max(links.rank(to))
        };
        let meets = |others: &[u32], block: [u32; 2]| {
            let ranks = ranks(block);
            others
                .iter()
                .any(|&other| ranks.contains(&links.rank(other)) && route.has(other))
        };
        let [one, other] = self.blocks;
        let is_reversible = |&[from, to]: &[u32; 2]| {
            links.rank(from) <= links.rank(to)
                || !links
                    .stretch(from, to)
                    .any(|node| meets(precedence.earlier.of(node), [from, to]))
        };
        // A pair between two blocks can be seen from either, so the shorter one decides.
        let is_swappable = || {
            let mut pairs = links
                .stretch(one[0], one[1])
                .zip(links.stretch(other[0], other[1]));
            !pairs.any(|(ahead, behind)| {
                meets(precedence.earlier.of(ahead), other)
                    || meets(precedence.later.of(behind), one)
            })
        };
        (self.count == 1 || links.rank(one[0]) < links.rank(other[0]) || is_swappable())
            && self.blocks[..self.count].iter().all(is_reversible)
    }
}

/// Searches for block moves from the nodes in a queue.
pub(super) struct BlockSearch {
    pub queue: Queue,
    order: Vec<u32>,
}

impl BlockSearch {
    pub fn new(nodes: usize) -> Self {
        let mut queue = Queue::default();
        queue.reset(nodes);
        Self {
            queue,
            order: Vec::new(),
        }
    }

    /// Makes improving moves until the queue is empty.
    pub fn descend(
        &mut self,
        route: &mut Route,
        candidates: &Candidates,
        penalties: &Penalties,
        control: &Control,
    ) {
        while let Some(node) = self.queue.next(control) {
            for is_tail in [true, false] {
                if route.has(node)
                    && let Some(start) = End::at(&route.links, node, is_tail)
                    && let Some(found) = improving_move(route, candidates, penalties, start)
                {
                    self.apply(route, found);
                    break;
                }
            }
        }
    }

    fn apply(&mut self, route: &mut Route, found: Move) {
        self.order.clear();
        self.order.extend(found.nodes(&route.links));
        route.reorder(found.tail, found.head, &self.order);
        let inner = found.blocks[..found.count].iter().flatten();
        inner
            .chain([&found.tail, &found.head])
            .for_each(|&node| self.queue.push(node));
    }

    /// Makes a random move among near edges, whatever it costs, and lists the ends of its new edges.
    pub fn kick(
        &mut self,
        route: &mut Route,
        candidates: &Candidates,
        city: u32,
        random: &mut Random,
        ends: &mut Vec<u32>,
    ) {
        let links = &route.links;
        let mut pick = |from: End| {
            let near = joinable(route, candidates, from, KICK_BREADTH);
            let count = near.clone().count();
            near.clone().nth(random.below(count))
        };
        let mut attempt = |tries: usize| {
            let second = End::at(links, city, tries % 4 < 2)?;
            let (first, third) = (second.other(links), pick(second)?);
            let fourth = third.other(links);
            let reversal = Move::of(links, [first, second, third, fourth]);
            let found = reversal.filter(|_| tries.is_multiple_of(2)).or_else(|| {
                let fifth = pick(fourth).filter(|fifth| fifth.edge != first.edge)?;
                Move::of(
                    links,
                    [first, second, third, fourth, fifth, fifth.other(links)],
                )
            });
            found.filter(|found| found.is_allowed(route))
        };
        let offset = city as usize + route.length() as usize % 1024;
        if let Some(found) = (offset..offset + 12).find_map(&mut attempt) {
            ends.extend(
                found.blocks[..found.count]
                    .iter()
                    .flatten()
                    .chain([&found.tail, &found.head]),
            );
            self.apply(route, found);
        }
    }
}

/// The ends of other edges to which `from` may be joined. Directed costs join tails to heads only.
#[inline(always)]
fn joinable<'a>(
    route: &'a Route,
    candidates: &'a Candidates,
    from: End,
    most: usize,
) -> impl Iterator<Item = End> + Clone + 'a {
    let sides = [!from.is_tail, from.is_tail]
        .into_iter()
        .take(1 + usize::from(route.objective.weights.is_symmetric));
    let ends = near(route, candidates, from, most).flat_map(move |city| {
        sides
            .clone()
            .filter_map(move |is_tail| End::at(&route.links, city, is_tail))
    });
    ends.filter(move |end| end.edge != from.edge)
}

#[inline(always)]
fn near<'a>(
    route: &'a Route,
    candidates: &'a Candidates,
    from: End,
    most: usize,
) -> impl Iterator<Item = u32> + Clone + 'a {
    let choice = route.objective.choice[from.node as usize];
    let list = if choice == NONE {
        &[]
    } else {
        candidates.sides[usize::from(from.is_tail)].of(choice)
    };
    let (mut rest, mut left) = (list.iter(), most);
    std::iter::from_fn(
        #[inline(always)]
        move || {
            while left > 0 {
                let city = route.chosen_in_focus(*rest.next()?);
                if city != NONE {
                    left -= 1;
                    return Some(city);
                }
            }
            None
        },
    )
}

fn improving_move(
    route: &mut Route,
    candidates: &Candidates,
    penalties: &Penalties,
    second: End,
) -> Option<Move> {
    let (objective, weights) = (route.objective, &route.objective.weights);
    let join = |from: End, to: u32| {
        if from.is_tail {
            weights.get(from.node, to)
        } else {
            weights.get(to, from.node)
        }
    };
    let mut schedule = route.schedule.take();
    let (route_now, links) = (&*route, &route.links);
    let mut pays = |found: &Move, gain: i64| {
        found.is_allowed(route_now)
            && schedule.as_mut().is_none_or(|schedule| {
                let worth = penalties.of_weight(objective, gain) / penalties.lateness;
                let limit = schedule
                    .lateness(links)
                    .saturating_add((0.999 * worth) as i64);
                schedule.lateness_with(links, found.tail, found.nodes(links), found.head, limit)
                    <= limit
            })
    };
    let sides = 1 + usize::from(weights.is_symmetric);
    let first = second.other(links);
    let mut search = || {
        for city in near(route_now, candidates, second, BREADTH[0]) {
            let gain = links.weight(second.edge) - join(second, city);
            for &is_tail in
                [!second.is_tail, second.is_tail]
                    .iter()
                    .take(if gain > 0 { sides } else { 0 })
            {
                let Some(third) =
                    End::at(links, city, is_tail).filter(|end| end.edge != second.edge)
                else {
                    continue;
                };
                let (fourth, gain) = (third.other(links), gain + links.weight(third.edge));
                if is_tail == second.is_tail && gain > join(fourth, first.node) {
                    let found = Move::of(links, [first, second, third, fourth]);
                    if found.is_some_and(|found| pays(&found, gain - join(fourth, first.node))) {
                        return found;
                    }
                }
                for city in near(route_now, candidates, fourth, BREADTH[1]) {
                    let gain = gain - join(fourth, city);
                    for &is_tail in [!fourth.is_tail, fourth.is_tail].iter().take(if gain > 0 {
                        sides
                    } else {
                        0
                    }) {
                        let is_new = |end: &End| end.edge != second.edge && end.edge != third.edge;
                        let Some(fifth) = End::at(links, city, is_tail).filter(is_new) else {
                            continue;
                        };
                        let sixth = fifth.other(links);
                        let gain = gain + links.weight(fifth.edge) - join(sixth, first.node);
                        if gain > 0 {
                            let found =
                                Move::of(links, [first, second, third, fourth, fifth, sixth]);
                            if found.is_some_and(|found| pays(&found, gain)) {
                                return found;
                            }
                        }
                    }
                }
            }
        }
        None
    };
    let found = search();
    route.schedule = schedule;
    found
}

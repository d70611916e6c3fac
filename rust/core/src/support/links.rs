//! A tour seen as a set of edges.

use crate::NONE;

/// The cities before and after one city; [`NONE`] at the end of a path.
pub type Link = [u32; 2];

/// The link of every city of `tour`, indexed by city.
pub fn links_of(tour: &[u32]) -> Vec<Link> {
    let mut links = vec![[0; 2]; tour.len()];
    let mut previous = tour[tour.len() - 1];
    for &city in tour {
        links[previous as usize][1] = city;
        links[city as usize][0] = previous;
        previous = city;
    }
    links
}

/// The cities from `start` to the end of its path or once round its cycle, leaving by `side`.
#[inline]
pub fn walk(links: &[Link], start: u32, side: usize) -> impl Iterator<Item = u32> + '_ {
    let first = (links[start as usize][1 - side], start);
    let steps = std::iter::successors(Some(first), move |&(previous, city)| {
        let [a, b] = links[city as usize];
        Some((city, a ^ b ^ previous)).filter(|&(_, next)| next != start && next != NONE)
    });
    steps.map(|(_, city)| city)
}

/// Whether `link` has `city` on `side` (0 before, 1 after), or on either if edges are undirected.
#[inline]
pub fn holds(link: Link, side: usize, city: u32, symmetric: bool) -> bool {
    link[side] == city || (symmetric && link[1 - side] == city)
}

//! A tour seen as a set of edges.

/// The cities before and after one city.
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

/// Whether `link` has `city` on `side` (0 before, 1 after), or on either if edges are undirected.
#[inline]
pub fn holds(link: Link, side: usize, city: u32, symmetric: bool) -> bool {
    link[side] == city || (symmetric && link[1 - side] == city)
}

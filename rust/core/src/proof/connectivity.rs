//! Quick proofs that missing edges leave no route.

use crate::{Control, Costs};

/// Why no route exists.
#[derive(Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// This city has too few edges to be passed through.
    Isolated(u32),
    /// No path leads from city 0 to this one.
    Unreached(u32),
    /// No path leads from this city to city 0.
    NoWayBack(u32),
}

/// An obstacle, if there is a plain one. If stopped, the answer means nothing.
pub fn obstacle(costs: &Costs, control: &Control) -> Option<Obstacle> {
    let len = costs.len() as u32;
    if len < 3 || !costs.has_missing() {
        return None;
    }
    let leads = |a: u32, b: u32| costs.allows(a, b);
    let cities = costs.located();
    let is_isolated = |&city: &u32| {
        let mut neighbours =
            (0..len).filter(|&other| other != city && (leads(city, other) || leads(other, city)));
        control.stopped() || neighbours.nth(1).is_none()
    };
    let unreached = |leads: &dyn Fn(u32, u32) -> bool| {
        let (mut frontier, mut outside): (Vec<u32>, Vec<u32>) = (vec![0], (1..len).collect());
        while let Some(city) = frontier.pop().filter(|_| !control.stopped()) {
            frontier.extend(outside.extract_if(.., |other| leads(city, *other)));
        }
        outside.into_iter().find(|&city| city < cities)
    };
    ((0..cities).find(is_isolated).map(Obstacle::Isolated))
        .or_else(|| unreached(&leads).map(Obstacle::Unreached))
        .or_else(|| unreached(&|a, b| leads(b, a)).map(Obstacle::NoWayBack))
}

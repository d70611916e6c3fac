//! Tours that grow by one city at a time, where it adds least (Rosenkrantz, Stearns and Lewis 1977).
//!
//! Ties go to the lowest city, and then to the place behind the lowest city. If stopped, they leave
//! the tour incomplete.

use std::cmp::Reverse;

use crate::{Control, Costs, NONE};

/// What a city would add to the length, and the two cities that it would go between.
type Place = (i64, u32, u32);

struct Subtour<'a> {
    costs: &'a Costs,
    members: Vec<u32>,
    next: Vec<u32>,
}

impl<'a> Subtour<'a> {
    fn new(costs: &'a Costs, start: u32) -> Self {
        let mut next = vec![NONE; costs.len()];
        next[start as usize] = start;
        Self {
            costs,
            members: vec![start],
            next,
        }
    }

    fn outsiders(&self) -> impl Iterator<Item = u32> {
        (0..self.next.len() as u32).filter(|&city| self.next[city as usize] == NONE)
    }

    fn place_behind(&self, tail: u32, city: u32) -> Place {
        let (costs, head) = (self.costs, self.next[tail as usize]);
        let detour = costs.get(tail, city) + costs.get(city, head) - costs.get(tail, head);
        (detour, tail, head)
    }

    fn best_place(&self, city: u32) -> Place {
        let places = (self.members.iter()).map(|&tail| self.place_behind(tail, city));
        places.min().expect("the start is a member")
    }

    fn insert(&mut self, city: u32, (_, tail, head): Place) {
        (self.next[tail as usize], self.next[city as usize]) = (city, head);
        self.members.push(city);
    }

    fn write(&self, tour: &mut [u32]) {
        let mut city = self.members[0];
        for slot in tour {
            (*slot, city) = (city, self.next[city as usize]);
        }
    }
}

/// Always inserts the city that adds least.
pub fn cheapest_insertion(costs: &Costs, start: u32, tour: &mut [u32], control: &Control) {
    let mut subtour = Subtour::new(costs, start);
    // A place that has since been taken remains as a lower bound, until its city's turn comes.
    let mut offers: Vec<(u32, Place)> = (subtour.outsiders())
        .map(|city| (city, subtour.best_place(city)))
        .collect();
    while let Some(turn) = (0..offers.len()).min_by_key(|&at| (offers[at].1.0, offers[at].0)) {
        if control.stopped() {
            return;
        }
        let (city, place @ (_, tail, head)) = offers[turn];
        if subtour.next[tail as usize] != head {
            offers[turn].1 = subtour.best_place(city);
            continue;
        }
        offers.swap_remove(turn);
        subtour.insert(city, place);
        for (other, best) in &mut offers {
            for new in [tail, city].map(|behind| subtour.place_behind(behind, *other)) {
                if (new.0, new.1) <= (best.0, best.1) {
                    *best = new;
                }
            }
        }
    }
    subtour.write(tour);
}

/// Always inserts the city whose cheapest edge from the tour is dearest.
pub fn farthest_insertion(costs: &Costs, start: u32, tour: &mut [u32], control: &Control) {
    let mut subtour = Subtour::new(costs, start);
    let mut waiting: Vec<(i64, Reverse<u32>)> = (subtour.outsiders())
        .map(|city| (costs.get(start, city), Reverse(city)))
        .collect();
    while let Some(turn) = (0..waiting.len()).max_by_key(|&at| waiting[at]) {
        if control.stopped() {
            return;
        }
        let (_, Reverse(city)) = waiting.swap_remove(turn);
        subtour.insert(city, subtour.best_place(city));
        for (distance, Reverse(other)) in &mut waiting {
            *distance = costs.get(city, *other).min(*distance);
        }
    }
    subtour.write(tour);
}

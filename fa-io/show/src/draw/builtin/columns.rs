//! The rank of each state, from the starts on the left.

use std::collections::VecDeque;

use fastrand::Rng;

use super::blocks::Link;
use crate::draw::diagram::Diagram;

/// Ranks that differ for linked states. Each `attempt` walks the machine in another way.
pub(super) fn assign(
    diagram: &Diagram,
    links: &[Link],
    attempt: usize,
    rng: &mut Rng,
) -> Vec<usize> {
    let count = diagram.nodes.len();
    let mut targets = vec![Vec::new(); count];
    diagram.arrows.iter().for_each(|arrow| targets[arrow.from].push(arrow.to));
    if attempt >= 2 {
        targets.iter_mut().for_each(|own| rng.shuffle(own));
    }
    let mut roots: Vec<_> = (0..count).collect();
    roots.sort_by_key(|&state| !diagram.nodes[state].is_start);
    let mut walk = if attempt.is_multiple_of(2) {
        depth_first(&roots, &targets)
    } else {
        breadth_first(&roots, &targets)
    };
    walk.sort_by_key(|&state| !diagram.nodes[state].is_start);

    // Each link runs the way of the walk.
    let mut places = vec![0; count];
    walk.iter().enumerate().for_each(|(place, &state)| places[state] = place);
    let (mut before, mut after) = (vec![Vec::new(); count], vec![Vec::new(); count]);
    for &Link { states: mut ends, .. } in links {
        ends.sort_by_key(|&state| places[state]);
        after[ends[0]].push(ends[1]);
        before[ends[1]].push(ends[0]);
    }
    let mut ranks = vec![0; count];
    for &state in &walk {
        ranks[state] = before[state].iter().map(|&other| ranks[other] + 1).max().unwrap_or(0);
    }
    // A state with more links to the right than to the left shortens them by moving up to those.
    for &state in walk.iter().rev().filter(|&&state| !diagram.nodes[state].is_start) {
        if after[state].len() > before[state].len() {
            ranks[state] = after[state].iter().map(|&other| ranks[other] - 1).min().unwrap_or(0);
        }
    }
    ranks
}

/// An order in which only the arrows that close a cycle run backwards.
fn depth_first(roots: &[usize], targets: &[Vec<usize>]) -> Vec<usize> {
    let (mut is_seen, mut finished) = (vec![false; targets.len()], Vec::new());
    let mut path: Vec<(Option<usize>, _)> = vec![(None, roots.iter())];
    while let Some((state, rest)) = path.last_mut() {
        if let Some(&next) = rest.find(|&&next| !is_seen[next]) {
            is_seen[next] = true;
            path.push((Some(next), targets[next].iter()));
        } else {
            finished.extend(*state);
            path.pop();
        }
    }
    finished.reverse();
    finished
}

fn breadth_first(roots: &[usize], targets: &[Vec<usize>]) -> Vec<usize> {
    let (mut is_seen, mut walk) = (vec![false; targets.len()], Vec::new());
    for &root in roots {
        let mut queue = VecDeque::from([root]);
        while let Some(state) = queue.pop_front() {
            if !std::mem::replace(&mut is_seen[state], true) {
                walk.push(state);
                queue.extend(&targets[state]);
            }
        }
    }
    walk
}

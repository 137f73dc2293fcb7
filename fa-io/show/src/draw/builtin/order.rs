//! An order of the blocks with few crossings, by global sifting (Bachmaier, Brandenburg, Brunner and
//! Hübner): each block in turn passes all others, and stays where the crossings were fewest.

use fastrand::Rng;

use super::blocks::{Blocks, LEFT, RIGHT};

const MAX_ROUNDS: usize = 8;

/// The blocks from top to bottom.
pub(super) fn untangle(blocks: &Blocks, attempt: usize, rng: &mut Rng) -> Vec<usize> {
    let mut order = depth_first(blocks, attempt, rng);
    let mut places = places_in(&order);
    for _ in 0..MAX_ROUNDS {
        let gain: isize =
            (0..order.len()).map(|block| sift(blocks, block, &mut order, &mut places)).sum();
        if gain == 0 {
            break;
        }
    }
    order
}

/// A first order, in which the branches of a tree do not cross.
fn depth_first(blocks: &Blocks, attempt: usize, rng: &mut Rng) -> Vec<usize> {
    let mut pending: Vec<_> = (0..blocks.states).rev().collect();
    pending.sort_by_key(|&state| std::cmp::Reverse(blocks.all[state].span[LEFT]));
    let (mut is_seen, mut order) = (vec![false; blocks.all.len()], Vec::new());
    while let Some(block) = pending.pop() {
        if !std::mem::replace(&mut is_seen[block], true) {
            order.push(block);
            let known = pending.len();
            pending.extend(blocks.all[block].joined[RIGHT].iter().rev());
            if attempt >= 2 {
                rng.shuffle(&mut pending[known..]);
            }
        }
    }
    order
}

fn places_in(order: &[usize]) -> Vec<usize> {
    let mut places = vec![0; order.len()];
    order.iter().enumerate().for_each(|(place, &block)| places[block] = place);
    places
}

/// Moves a block to its best place, and returns how many crossings that saves.
fn sift(blocks: &Blocks, block: usize, order: &mut Vec<usize>, places: &mut [usize]) -> isize {
    let old = places[block];
    let put = |order: &mut Vec<usize>, places: &mut [usize], place| {
        let from = places[block];
        order.remove(from);
        order.insert(place, block);
        (from.min(place)..=from.max(place)).for_each(|place| places[order[place]] = place);
    };
    put(order, places, 0);
    let mut costs = vec![0; order.len()];
    for place in 1..order.len() {
        let other = order[place];
        costs[place] = costs[place - 1] + cost_of_swap(blocks, block, other, places);
        order.swap(place - 1, place);
        places.swap(block, other);
    }
    // On a tie it moves on, since that may free another block.
    let best = (0..costs.len())
        .min_by_key(|&place| (costs[place], place == old, place.abs_diff(old)))
        .unwrap_or(old);
    put(order, places, best);
    costs[old] - costs[best]
}

/// The crossings that are added when a block and the one just below it change places.
fn cost_of_swap(blocks: &Blocks, upper: usize, lower: usize, places: &[usize]) -> isize {
    let [a, b] = [upper, lower].map(|block| &blocks.all[block]);
    let shared = [a.span[LEFT].max(b.span[LEFT]), a.span[RIGHT].min(b.span[RIGHT])];
    if shared[LEFT] > shared[RIGHT] {
        return 0;
    }
    // Two lanes stay side by side, so only the two ends of what they share can change.
    let mut cost = 0;
    for side in [LEFT, RIGHT] {
        let beyond_a = if a.span[side] == shared[side] { &a.joined[side] } else { &[upper][..] };
        let beyond_b = if b.span[side] == shared[side] { &b.joined[side] } else { &[lower][..] };
        for &x in beyond_a {
            for &y in beyond_b {
                let lines = a.lines.max(blocks.all[x].lines) * b.lines.max(blocks.all[y].lines);
                cost += places[y].cmp(&places[x]) as isize * lines as isize;
            }
        }
    }
    cost
}

pub(super) fn crossings(blocks: &Blocks, order: &[usize]) -> usize {
    let places = places_in(order);
    // The place of a lane's line in a column, from the one of its left state to that of its right one.
    let place_in = |lane: usize, column: usize| {
        let block = &blocks.all[lane];
        let side = [column < block.span[LEFT], column > block.span[RIGHT]]
            .iter()
            .position(|&is_past| is_past);
        places[side.map_or(lane, |side| block.joined[side][0])]
    };
    let mut count = 0;
    for a in blocks.states..blocks.all.len() {
        for b in blocks.states..a {
            let [x, y] = [a, b].map(|lane| &blocks.all[lane]);
            let (first, last) =
                (x.span[LEFT].max(y.span[LEFT]) - 1, x.span[RIGHT].min(y.span[RIGHT]));
            let crosses_after = |&column: &usize| {
                let [here, next] =
                    [column, column + 1].map(|at| place_in(a, at).cmp(&place_in(b, at)));
                here.is_ne() && here == next.reverse()
            };
            if first < last {
                count +=
                    x.lines * y.lines * [first, last].into_iter().filter(crosses_after).count();
            }
        }
    }
    count
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::draw::builtin::blocks::Link;

    #[test]
    fn sifting_saves_as_many_crossings_as_it_says() {
        let (mut rng, mut saved) = (Rng::with_seed(1), 0);
        for _ in 0..200 {
            let ranks: Vec<_> = (0..8).map(|_| rng.usize(..4)).collect();
            let pairs = (0..8)
                .flat_map(|q| (0..q).map(move |p| [p, q]))
                .filter(|&[p, q]| ranks[p] != ranks[q]);
            let link = |states| Link { states, arrows: vec![0; rng.usize(..=3).saturating_sub(1)] };
            let links: Vec<_> = pairs.map(link).filter(|link| !link.arrows.is_empty()).collect();
            let blocks = Blocks::new(&ranks, &links);
            let mut order: Vec<_> = (0..blocks.all.len()).collect();
            rng.shuffle(&mut order);
            let (before, mut places) = (crossings(&blocks, &order), places_in(&order));
            let gain = sift(&blocks, rng.usize(..order.len()), &mut order, &mut places) as usize;
            assert_eq!(crossings(&blocks, &order) + gain, before);
            saved += gain;
        }
        assert!(saved > 200);
    }
}

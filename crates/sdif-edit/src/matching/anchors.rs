//! Items that two long lists surely share, so that only the stretches between need a search.
//!
//! This is the idea of patience diff. An item that is in both lists equally often is paired in
//! order, and the longest run of pairs that rises in both lists is kept:
//!
//! ```text
//! old  a b c d      pairs (0,0) (1,3) (2,1) (3,2)
//! new  a c d b      kept  (0,0)       (2,1) (3,2)
//! ```

use super::Sides;

/// The positions of such items, rising in both lists. Each item is a number below `distinct`.
pub(super) fn anchors(old: &[usize], new: &[usize], distinct: usize) -> Vec<Sides<usize>> {
    let mut count_in_old = vec![0; distinct];
    for &item in old {
        count_in_old[item] += 1;
    }
    let mut places_in_new = vec![Vec::new(); distinct];
    for (place, &item) in new.iter().enumerate() {
        places_in_new[item].push(place);
    }
    let mut paired = vec![0; distinct];
    let mut pairs = Vec::new();
    for (place, &item) in old.iter().enumerate() {
        if places_in_new[item].len() == count_in_old[item] {
            pairs.push(Sides {
                old: place,
                new: places_in_new[item][paired[item]],
            });
            paired[item] += 1;
        }
    }
    longest_rising(&pairs)
}

fn longest_rising(pairs: &[Sides<usize>]) -> Vec<Sides<usize>> {
    // For each length, the pair that ends the run of that length which ends lowest.
    let mut ends: Vec<usize> = Vec::new();
    let mut previous = Vec::with_capacity(pairs.len());
    for (index, pair) in pairs.iter().enumerate() {
        let len = ends.partition_point(|&end| pairs[end].new < pair.new);
        previous.push(ends[..len].last().copied());
        if len == ends.len() {
            ends.push(index);
        } else {
            ends[len] = index;
        }
    }
    let backwards = std::iter::successors(ends.last().copied(), |&index| previous[index]);
    let mut run: Vec<_> = backwards.map(|index| pairs[index]).collect();
    run.reverse();
    run
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_worked_example_holds() {
        let found = anchors(&[0, 1, 2, 3], &[0, 2, 3, 1], 4);
        let pairs: Vec<_> = found.iter().map(|pair| (pair.old, pair.new)).collect();
        assert_eq!(pairs, [(0, 0), (2, 1), (3, 2)]);
    }
}

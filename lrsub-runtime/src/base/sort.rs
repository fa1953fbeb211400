//! A stable sort whose machine code serves all types.
//!
//! The sorts of the standard library are compiled again for each type and each closure, and every user's
//! build pays for that. This one sorts indices, through a function pointer. Hot loops keep to the former.

use alloc::vec::Vec;
use core::cmp::Ordering;

/// Like [`slice::sort`].
pub fn sort<T: Ord>(items: &mut [T]) {
    sort_by(items, T::cmp);
}

/// Like [`slice::sort_by_key`].
pub fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    sort_by(items, |one, other| key(one).cmp(&key(other)));
}

/// Like [`slice::sort_by`].
pub fn sort_by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let swaps = swaps(items.len(), &|one, other| compare(&items[one], &items[other]));
    for (index, &other) in swaps.iter().enumerate() {
        items.swap(index, other);
    }
}

/// For each index in turn, the one to swap it with. There are none if the items are in order.
fn swaps(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    if (1..count).all(|index| compare(index - 1, index).is_le()) {
        return Vec::new();
    }
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_by(|&one, &other| compare(one, other));
    for index in 0..count {
        // An item from an earlier index has been swapped away. Follow it.
        while order[index] < index {
            order[index] = order[order[index]];
        }
    }
    order
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_standard_stable_sort_on_all_short_lists() {
        for length in 0..=6 {
            for number in 0..5_u32.pow(length) {
                let mut own: Vec<_> =
                    (0..length).map(|at| (number / 5_u32.pow(at) % 5, at)).collect();
                let mut expected = own.clone();
                sort_by_key(&mut own, |it| it.0);
                expected.sort_by_key(|it| it.0);
                assert_eq!(own, expected);
            }
        }
    }
}

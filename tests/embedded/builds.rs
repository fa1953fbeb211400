//! With `alloc` off, recovery counts and divides by other code. One snapshot holds both builds to the
//! same repairs.

use std::fmt::Write;

use fastrand::Rng;
use lrsub::{Fixed, Parser};

use crate::grammars::{Calls, input};

#[test]
fn the_repairs_are_the_same_with_alloc_and_without() {
    let (mut rng, mut lines) = (Rng::with_seed(11), String::new());
    for round in 0..200 {
        let text = input(&mut rng, 1 + round % 4);
        let found = Parser::<Calls, Fixed<64, 512, 512, 4096, 32>>::new().repair(&text[..]);
        #[cfg(feature = "alloc")]
        if found.is_least {
            let on_heap = Parser::<Calls>::new().repair(&text[..]);
            assert!(found.repairs == on_heap.repairs, "{}", text.escape_ascii());
        }
        if !found.repairs.is_empty() {
            let repaired: Vec<u8> = found.repairs.pieces(&text).flatten().copied().collect();
            writeln!(lines, "`{}`", repaired.escape_ascii()).unwrap();
        }
    }
    #[cfg(feature = "alloc")]
    insta::assert_snapshot!("repairs", lines);
    #[cfg(not(feature = "alloc"))]
    {
        let snapshot = include_str!("snapshots/embedded__builds__repairs.snap");
        let expected = snapshot.lines().skip_while(|line| !line.starts_with('`'));
        assert_eq!(Vec::from_iter(lines.lines()), Vec::from_iter(expected));
    }
}

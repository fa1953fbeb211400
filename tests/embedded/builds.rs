//! With `alloc` off, recovery runs other code. Its repairs must be as sound.

use fastrand::Rng;
use lrsub::{Fixed, Parser};

use crate::grammars::{Calls, input};

#[test]
fn the_repaired_text_is_a_sentence_with_alloc_and_without() {
    let (mut rng, mut repairs) = (Rng::with_seed(11), 0);
    for round in 0..200 {
        let text = input(&mut rng, 1 + round % 4);
        let mut parser = Parser::<Calls, Fixed<64, 512, 512, 4096, 32>>::new();
        let found = parser.repair(&text[..]);
        #[cfg(feature = "alloc")]
        if found.is_least {
            let on_heap = Parser::<Calls>::new().repair(&text[..]);
            assert!(found.repairs == on_heap.repairs, "{}", text.escape_ascii());
        }
        let repaired: Vec<u8> = found.repairs.pieces(&text).flatten().copied().collect();
        assert_eq!(parser.recognize(&repaired[..]), Ok(()), "{}", text.escape_ascii());
        repairs += found.repairs.len();
    }
    assert!(repairs > 100, "{repairs}");
}

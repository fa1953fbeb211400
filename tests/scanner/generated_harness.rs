// The head of the program that `generated.rs` writes.

#![deny(warnings)]

use lrsub_runtime::base::{Terminal};
use lrsub_runtime::scanner::{Lexicon, Scanner, Token};

mod __private {
    pub use lrsub_runtime::{base::Terminal, scanner};
}

/// Gives the steps that `scan` left to the tables.
fn compare(lexicon: &'static Lexicon, scan: fn(&mut Scanner<'_>) -> Token, texts: &[&[u8]]) -> usize {
    let mut steps = 0;
    for text in texts {
        let mut by_tables = Scanner::new(lexicon, text);
        if str::from_utf8(text).is_ok() && text.len() % 2 == 0 {
            by_tables = by_tables.whole_characters();
        }
        if text.len() % 3 > 0 {
            by_tables = by_tables.deferring(text.len() % 3 == 1);
        }
        let mut by_code = by_tables.clone();
        let step = || {
            let token = scan(&mut by_code);
            assert_eq!(token, by_tables.next_token(), "{}", text.escape_ascii());
            assert_eq!(by_code.modes(), by_tables.modes());
            assert!(matches!(by_code.reach() - by_tables.reach(), 0 | 1));
            if token.kind == Terminal::UNDECIDED {
                assert_eq!(take_last(&mut by_code), take_last(&mut by_tables));
            }
            token
        };
        until_end(step).for_each(drop);
        steps += by_code.steps();
    }
    steps
}

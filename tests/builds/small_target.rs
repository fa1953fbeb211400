//! Instantiates every driver on real grammars. `.ci/builds` compiles it for a 16-bit target.

#![no_std]

use lrsub::push::TextFeed;
use lrsub::{Anchor, Fixed, Parser};

#[path = "../../examples/firmware/src/commands.rs"]
pub mod commands;

/// Whether `line` is a command, a fragment of one, and repairable, and whether a feed takes it.
pub fn without_heap(line: &[u8]) -> [bool; 4] {
    let parser = Parser::<commands::Commands, Fixed<12, 20, 32, 64, 4>>::new;
    [
        parser().parse(line).is_ok(),
        parser().check_fragment(line).is_ok(),
        parser().recover(line).value.is_ok(),
        TextFeed::fragment(parser(), Anchor::Neither).push(line).is_ok(),
    ]
}

#[cfg(feature = "alloc")]
pub mod with_heap {
    use lrsub::Grammar;

    lrsub::grammar! {
        pub grammar Script;

        skip r"\s+";
        token NAME = r"[a-z]+";

        pub rule block -> usize { statements:statement* => statements.len() }
        rule statement -> u8 { "let" NAME ";" => 0, "while" NAME "do" block "end" => 1 }
    }

    lrsub::grammar! {
        #[lrsub(generalized)]
        pub grammar Ambiguous;

        pub rule sum { "1", sum "+" sum }
    }

    /// Whether the drivers that need a heap each give an answer.
    pub fn run(text: &str) -> [bool; 4] {
        [
            Script::recover(text).value.is_ok(),
            Script::complete(text, 4).is_ok(),
            Script::tree(text).is_ok_and(|mut tree| tree.edit(0..0, " ").is_ok()),
            Ambiguous::parse(text).is_ok(),
        ]
    }
}

//! The generated scanner beside logos. Each hands every token's kind and span to `black_box`.

use std::hint::black_box;

use benches::inputs::{self, JSON_FILES};
use benches::json::Json;
use benches::lua::Lua;
use benches::race::{Race, print_head};
use logos::Logos;
use lrsub::__private::Terminal;
use lrsub::__private::scanner::{Scanner, Token};
use lrsub::Grammar;

pub fn all() {
    print_head(&["Scanning alone", "lrsub, MB/s", "logos, MB/s", "lrsub is"]);
    for file in JSON_FILES {
        row::<Json, peers::json::by_logos::Token>(file, &[inputs::json(file)]);
    }
    row::<Lua, peers::lua::tokens::Token<'_>>("Lua", &inputs::lua());
}

fn row<'t, G: Grammar, T: Logos<'t, Source = str, Extras = ()>>(name: &str, texts: &'t [String]) {
    let own = || texts.iter().map(|text| by_lrsub::<G>(text)).sum::<usize>();
    let other = || texts.iter().map(|text| by_logos::<T>(text)).sum::<usize>();
    assert_eq!(own(), other(), "the scanners count different tokens");
    let [own, other] = Race::default().with(own).with(other).run(51);
    let size = texts.iter().map(String::len).sum();
    let speeds = [&own, &other].map(|times| times.megabytes_per_second(size));
    println!("| {name} | {:.0} | {:.0} | {} |", speeds[0], speeds[1], own.ratio_to(&other));
}

/// The tokens of `text`, by the tables.
pub fn tokens<G: Grammar>(text: &str) -> impl Iterator<Item = Token> {
    let mut scanner = Scanner::new(G::SYNTAX.lexicon, text.as_bytes());
    std::iter::repeat_with(move || scanner.next_token())
        .take_while(|token| token.kind != Terminal::END)
}

#[inline(never)]
fn by_lrsub<G: Grammar>(text: &str) -> usize {
    let mut scanner = Scanner::new(G::SYNTAX.lexicon, text.as_bytes()).whole_characters();
    let mut count = 0;
    loop {
        let token = G::scan(&mut scanner);
        if token.kind == Terminal::END {
            return count;
        }
        black_box((token.kind, token.start, token.end));
        count += 1;
    }
}

#[inline(never)]
fn by_logos<'t, T: Logos<'t, Source = str, Extras = ()>>(text: &'t str) -> usize {
    let mut count = 0;
    for (token, span) in T::lexer(text).spanned() {
        black_box((token.ok().as_ref().map(std::mem::discriminant), span.start, span.end));
        count += 1;
    }
    count
}

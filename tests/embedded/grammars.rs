//! Grammars that need no heap, and random inputs for them.

use fastrand::Rng;

lrsub::grammar! {
    /// Has every kind of token whose end is hard to see. Its value depends on the whole tree.
    pub grammar Calls;

    skip r"[ \r\n]+" | r"\A#![^\n]*";
    #[push(comment)] skip "/*";
    mode comment {
        #[push(comment)] skip "/*";
        #[pop] skip "*/";
        skip r"[^*/]+|[*/]";
    }
    token NAME = r"[a-zé語😀]+";
    token NUM = r"[0-9]+(\.[0-9]+)?";
    token STRING = r"'[^']*'" | r"\[=*\[" with long_bracket;
    #[push(text)] token "<";
    mode text {
        #[pop] token ">";
        token TEXT = r"[^>]+";
    }

    left "-" "--" "--->" "/" ".";

    pub rule expr -> u64 {
        a:expr "-" b:expr => mix(1, a, b),
        a:expr "--" b:expr => mix(2, a, b),
        a:expr "--->" b:expr => mix(3, a, b),
        a:expr "/" b:expr => mix(4, a, b),
        a:expr "." b:expr => mix(5, a, b),
        name:NAME "(" all:arguments? ")" => mix(6, hash(name), all.unwrap_or(0)),
        "(" inner:expr ")" => mix(7, inner, 0),
        "<" text:TEXT ">" => hash(text),
        text:NAME => hash(text),
        text:NUM => hash(text),
        text:STRING => hash(text),
    }
    rule arguments -> u64 {
        first:expr => first,
        first:expr "," rest:arguments => mix(8, first, rest),
    }
}

lrsub::grammar! {
    /// Has tokens that split characters.
    pub grammar Frames;

    token HEAD = br"\xC3" | br"\xE8\xAA";
    token BODY = br"[\x80-\xBF]+x?";
    token WORD = r"[a-zé]+";

    pub rule frames -> u64 {
        => 0,
        before:frames at @ HEAD BODY => mix(1, before, at.start as u64),
        before:frames word:WORD => mix(2, before, hash(word)),
    }
}

lrsub::grammar! {
    /// Has tokens that mean the same wherever they stand, as repairs assume.
    #[lrsub(layout = "compact")]
    pub grammar Sums;

    skip " ";
    token NUM = r"[0-9]+";

    pub rule sum -> u64 { term, a:sum "+" b:term => mix(1, a, b) }
    rule term -> u64 {
        text:NUM => hash(text),
        "(" inner:sum ")" => mix(2, inner, 0),
        "[" a:sum "," b:sum "]" => mix(3, a, b),
    }
}

/// A sentence of [`Sums`] with up to three bytes changed.
pub fn garbled_sum(rng: &mut Rng) -> Vec<u8> {
    let mut text = b"1".to_vec();
    for _ in 0..rng.usize(..5) {
        let at =
            rng.choice((0..text.len()).filter(|&at| text[at] == b'1').collect::<Vec<_>>()).unwrap();
        text.splice(at..=at, rng.choice(["1+1", "(1)", "[1,1]"]).unwrap().bytes());
    }
    for _ in 0..rng.usize(..4) {
        let at = rng.usize(..text.len());
        text[at] = *rng.choice(b" 2+()[],?").unwrap();
    }
    text
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tok<'input> {
    Word(&'input str),
    Open,
    Close,
    Unknown,
}

lrsub::grammar! {
    /// Gives the last word, and counts the actions that run.
    pub grammar Nest;

    context actions: usize;
    tokens Tok<'input>;
    token "(" = Tok::Open;
    token ")" = Tok::Close;
    #[never_insert]
    token WORD: &'input str = Tok::Word(word) => word;

    pub rule nest -> &'input str {
        word:WORD => { *actions += 1; word },
        "(" inner:nest ")" => { *actions += 1; inner },
    }
}

fn long_bracket(opening: &[u8], rest: &[u8]) -> Option<usize> {
    let closes = |window: &[u8]| {
        window
            .iter()
            .zip(opening)
            .all(|(&byte, &open)| byte == if open == b'[' { b']' } else { open })
    };
    rest.windows(opening.len()).position(closes).map(|start| start + opening.len())
}

fn hash(text: &str) -> u64 {
    text.bytes().fold(0, |sum, byte| mix(0, sum, byte.into()))
}

fn mix(rule: u64, left: u64, right: u64) -> u64 {
    (left.wrapping_mul(31) ^ right.rotate_left(17) ^ rule).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

const ATOMS: &[&str] = &[
    "x",
    "é語😀",
    "1",
    "2.50",
    "'a\né'",
    "[[]]",
    "[=[ ]] ]=]",
    "<語 (>",
    "f()",
    "'a long string, all in all'",
];
const OPERATORS: &[&str] = &["-", "--", "--->", "/", ".", " . "];
const GAPS: &[&str] = &["", "", "", "", " ", "\r\n", " /* é /* ** */\n*/"];
const JUNK: &[&[u8]] = &[
    b"(",
    b")",
    b",",
    b"-",
    b"1.",
    b"'",
    b"[=",
    b"[[",
    b"/*",
    b"<",
    b">",
    b"#!",
    b"\n",
    b"?",
    b"\xC2\xA7",
    b"\xE8\xAA",
    b"\xF0\x9F\x98",
    b"\xFF",
    b"\x80",
    b"\xEF\xBB\xBF",
    b"\xEF\xBB",
];

/// A sentence of [`Calls`].
pub fn sentence(rng: &mut Rng, depth: usize) -> String {
    let gap = rng.choice(GAPS).unwrap();
    let shape = if depth == 0 { 0 } else { rng.usize(..5) };
    let (atom, operator) = (rng.choice(ATOMS).unwrap(), rng.choice(OPERATORS).unwrap());
    let mut part = || sentence(rng, depth - 1);
    match shape {
        0 => format!("{atom}{gap}"),
        1 => format!("({gap}{})", part()),
        2 => format!("g({},{gap}{})", part(), part()),
        _ => format!("{}{operator}{gap}{}", part(), part()),
    }
}

/// A sentence of [`Calls`], or a part of one, or either with junk in it.
pub fn input(rng: &mut Rng, depth: usize) -> Vec<u8> {
    let opening = rng.choice(["", "", "", "\u{feff}", "#!é\n", "\u{feff}#!\n"]).unwrap();
    let mut text = format!("{opening}{}", sentence(rng, depth)).into_bytes();
    if rng.usize(..3) == 0 {
        text.drain(..rng.usize(..=text.len()));
        text.truncate(rng.usize(..=text.len()));
    }
    for _ in 0..rng.usize(..4).saturating_sub(1) {
        let at = rng.usize(..=text.len());
        text.splice(at..at, rng.choice(JUNK).unwrap().iter().copied());
    }
    text
}

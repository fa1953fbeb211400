//! Seeded texts, many of them broken, and a grammar with all that a tree can hold.

use fastrand::Rng;

lrsub::grammar! {
    /// Indented blocks. Its value spells out all that its actions were given.
    #[lrsub(kinds = kind, views = view)]
    pub grammar Blocks;

    context count: usize;
    error String;

    skip r"\s+";
    skip COMMENT = r"#[^\n]*";
    token NAME = r"[a-z]+";
    token NUM: u8 = r"[0-9]+";
    token STRING = r#""[^"\n]*""#;
    layout { line_end NEWLINE; indent INDENT DEDENT; brackets "(" ")"; }

    left "/";

    pub rule file -> String { all @ body:statement* => format!("{all:?}{body:?}") }

    rule statement -> String {
        #[name(Assign)] docs:COMMENT* at @ target:NAME mark:mark "=" value:expr end @ NEWLINE => {
            *count += 1;
            format!("{docs:?}{at:?}{target}{mark}={value}{end:?}")
        }
        #[name(If)] #[span(at)] "if" condition:expr ":" body:suite => format!("{at:?}if {condition}{body}"),
        #[name(Broken)] at @ ! => format!("{at:?}!"),
    }

    #[inline]
    rule suite -> String {
        NEWLINE open @ INDENT all:statement+ close @ DEDENT => format!("{open:?}{all:?}{close:?}"),
    }

    rule mark -> String { at @ "?"? => format!("{at:?}") }

    rule expr -> String {
        at @ number:NUM => format!("{at:?}{number}"),
        at @ text:STRING => format!("{at:?}{text}"),
        #[name(Call)] callee:NAME "(" arguments:expr* % "," close @ ")" => {
            format!("{callee}{arguments:?}{close:?}")
        }
        #[name(Divide)] left:expr "/" right:expr =>? {
            if right.ends_with('0') { Err(left) } else { Ok(format!("{left}/{right}")) }
        }
        at @ ! => format!("{at:?}?"),
    }
}

pub fn calc(count: usize) -> impl Iterator<Item = String> {
    let seeds = ["[1, 2 /* a /* b */ */ + 3, [ ], [! 4]] // c", " <a(1 * [ 2])b> + (3) ", ""];
    damaged(seeds, &["[", "]", ",", " ", "1", "+", "(", ")", "<", "/*", "$", "!"], count)
}

pub fn blocks(count: usize) -> impl Iterator<Item = String> {
    let seeds = [
        "# a\n# b\nx = f(1, \"s\") / 2\n\ny ? = 3 # c\n",
        "if 1:\n  if g():\n    # a\n    x = 300\n\n  y = 4 / 0\nz = 5",
        "x = 1\n",
    ];
    let pieces =
        &["\n", "  ", "if ", ":", "=", "(", ")", "\"", "#", "x", "999", "/0", "$", " a b c "];
    damaged(seeds, pieces, count)
}

/// Each of `seeds` in turn, with up to three runs of bytes dropped or replaced by one of `pieces`.
pub fn damaged<const N: usize>(
    seeds: [&'static str; N],
    pieces: &'static [&str],
    count: usize,
) -> impl Iterator<Item = String> {
    let mut random = Rng::with_seed(7);
    (0..count).map(move |round| {
        let mut text = seeds[round % N].to_owned();
        for _ in 0..random.usize(..4) {
            let start = random.usize(..=text.len());
            let end = text.len().min(start + random.usize(..3));
            text.replace_range(
                start..end,
                pieces.get(random.usize(..pieces.len() + 4)).unwrap_or(&""),
            );
        }
        text
    })
}

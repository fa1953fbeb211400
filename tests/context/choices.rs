//! Contextual tokens, layout and state together, on tables in which the next token does not decide.

use lrsub::Grammar;

use crate::drivers::exercise;

#[derive(Clone, Default, PartialEq)]
struct Types(Vec<Vec<u8>>);

impl Types {
    fn has(&self, name: &[u8]) -> bool {
        self.0.iter().any(|known| known == name)
    }

    fn add(&mut self, name: &[u8]) {
        self.0.push(name.to_vec());
    }

    fn forget(&mut self) {
        self.0.clear();
    }
}

macro_rules! with_options {
    ($name:ident, $($option:tt)*) => {
        lrsub::grammar! {
            #[lrsub($($option)*)]
            grammar $name;
            state Types;
            skip r" +";
            token NAME = r"[a-z]+";
            #[contextual] #[then(Types::add)] token NEW = r"[a-z]+";
            token TYPE = r"[a-z]+" if Types::has;
            #[contextual] token ">>";
            layout { line_end NEWLINE; indent INDENT DEDENT; brackets "(" ")"; }
            pub rule file -> String { all:statement* => all.concat() }
            rule statement -> String {
                "type" NEW NEWLINE => "t".into(),
                ty NAME NEWLINE => "d".into(),
                label ":" "do" body:block => body,
                key ":" value NEWLINE => "k".into(),
                ! => "?".into(),
            }
            #[then(Types::forget)]
            rule block -> String { NEWLINE INDENT all:statement+ DEDENT => all.concat() }
            rule label { NAME => () }
            rule key { NAME => () }
            rule ty { TYPE ("<" ty ">")? => () }
            rule value { atom+ % ">>" => (), ! => () }
            rule atom { NAME => (), "(" value ")" => () }
        }
    };
}

with_options!(Two, lookahead = 2);
with_options!(Any, generalized);

const TEXT: &str =
    "a: do\n  type t\n  t<t<t>> x\n  b: (c >>\n d)\nt: e >> t\nf: do\n g: do\n  h: i\n";

#[test]
fn with_more_lookahead() {
    assert_eq!(Two::SYNTAX.tables.lookahead, 2);
    assert_eq!(Two::parse(TEXT).unwrap(), "tdkkk");
    exercise(Two::parser(), TEXT);
}

#[test]
fn with_generalized_tables() {
    assert!(Any::SYNTAX.tables.generalized);
    assert_eq!(Any::parse(TEXT).unwrap(), "tdkkk");
    exercise(Any::parser(), TEXT);
}

//! Short ways to ask what the example makes of a text.

use lrsub::Grammar;

use crate::dump::dump;
use crate::grammar::Python;
use crate::grammar::ast::{Block, Expr, Span, StmtKind};

pub fn parse(source: &str) -> Block<'_> {
    crate::unicode_tables::install();
    Python::parse(source).unwrap_or_else(|error| panic!("{}", error.render(source)))
}

/// The expression that is the first statement.
pub fn expr(source: &str) -> Expr<'_> {
    match parse(source).remove(0).kind {
        StmtKind::Expr(expr) => expr,
        other => panic!("{other:?} is no expression"),
    }
}

pub fn text(source: &str, span: Span) -> &str {
    &source[span.start as usize..span.end as usize]
}

/// The dump on one line, without spans.
pub fn shape(module: &Block) -> String {
    let dump = dump(module);
    dump.split_whitespace().filter(|word| !word.contains("..")).collect::<Vec<_>>().join(" ")
}

#[track_caller]
pub fn assert_same(source: &str, plain: &str) {
    assert_eq!(shape(&parse(source)), shape(&parse(plain)), "{source:?}");
}

/// Each source is refused by the tables alone, with no action run.
#[track_caller]
pub fn assert_syntax_errors(sources: &[&str]) {
    for source in sources {
        assert!(Python::recognize(source).is_err(), "{source:?}");
    }
}

/// Each source is refused with a message that holds the given words.
#[track_caller]
pub fn assert_refused(cases: &[(&str, &str)]) {
    crate::unicode_tables::install();
    for (source, words) in cases {
        let Err(error) = Python::parse(source) else { panic!("{source:.80} is accepted") };
        let message = error.message().to_string();
        assert!(message.contains(words), "{source:.80}: {message}");
    }
}

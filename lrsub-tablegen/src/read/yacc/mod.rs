//! Reads yacc, Bison and grmtools files as they are, passing over the code in them.
//!
//! `lexer` cuts the text into tokens, `parser` collects declarations and productions by name, and
//! `lower` resolves the names. They are separate because a file may use a name, or a string that
//! stands for one, before it says what that is.

mod code;
mod lexer;
mod literal;
mod lower;
mod parser;
#[cfg(test)]
mod tests;

use std::ops::Range;

use crate::diagnostic::{Diagnostic, Place};
use crate::grammar::Grammar;
use crate::options::Algorithm;
use crate::{RuleId, Terminal};

/// What a yacc file holds.
#[derive(Clone, Debug, Default)]
pub struct YaccFile {
    /// `None` if one of `diagnostics` is an error.
    pub grammar: Option<Grammar>,
    /// Errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// Where each [`Place`] is in the text.
    pub places: Places,
    /// What the file says about its tables.
    pub settings: Settings,
    /// The strings that stand for named tokens, as in `%token LE "<="`.
    pub aliases: Vec<(Terminal, String)>,
}

/// What a yacc file says about its tables.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    /// The conflicts of the whole grammar.
    pub expected: Expected,
    /// The conflicts of each production that has a count of its own.
    pub expected_of_rules: Vec<(RuleId, Expected)>,
    /// The places of the rules that `%expect-unused` names.
    pub expected_unused: Vec<Place>,
    /// From `%define lr.type`.
    pub algorithm: Option<Algorithm>,
    /// Whether it has `%glr-parser`.
    pub generalized: bool,
    /// From `%define lr.keep-unreachable-state`.
    pub keeps_unreachable_states: bool,
}

/// How many conflicts a file says there are. If it gives one count, the other is 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Expected {
    /// From `%expect`.
    pub shift_reduce: Option<(usize, Place)>,
    /// From `%expect-rr`.
    pub reduce_reduce: Option<(usize, Place)>,
}

impl Expected {
    /// The shift/reduce and the reduce/reduce conflicts.
    pub fn counts(self) -> [usize; 2] {
        [self.shift_reduce, self.reduce_reduce].map(|it| it.map_or(0, |(count, _)| count))
    }
}

/// The byte ranges that places stand for.
#[derive(Clone, Debug, Default)]
pub struct Places(Vec<Range<usize>>);

impl Places {
    /// The bytes of the text at `place`, or `None` for [`Place::GRAMMAR`].
    pub fn range(&self, place: Place) -> Option<Range<usize>> {
        self.0.get((place.0 as usize).checked_sub(1)?).cloned()
    }

    fn add(&mut self, range: Range<usize>) -> Place {
        self.0.push(range);
        Place(self.0.len() as u32)
    }
}

/// Reads a yacc file.
///
/// The result is the grammar that Bison sees. A mid-rule action is an empty helper `$@1`, whose
/// production comes just before the one that holds it. `error` is a token that recovery never
/// inserts. The token numbered 0 is [`Terminal::END`], which productions may then contain.
pub fn read(text: &str) -> YaccFile {
    let mut file = YaccFile::default();
    let outcome = lexer::tokenize(text).and_then(|tokens| {
        parser::parse(&tokens, text).map(|outline| lower::lower(&outline, &mut file))
    });
    if let Err(Malformed { range, message, help }) = outcome {
        let mut error = Diagnostic::error(file.places.add(range), message);
        error.help.extend(help);
        file.diagnostics.push(error);
    }
    file
}

/// Whose rules apply where the tools differ. A file is Bison's until it shows otherwise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Dialect {
    /// `a`, `'a'` and `"a"` are three tokens, unless the string is declared as an alias.
    #[default]
    Bison,
    /// They are one token, quotes hold no escapes, and the code is Rust.
    Grmtools,
}

/// A mistake after which the rest of the file cannot be trusted.
struct Malformed {
    range: Range<usize>,
    message: String,
    help: Option<String>,
}

impl Malformed {
    fn new(range: Range<usize>, message: impl Into<String>) -> Self {
        Self { range, message: message.into(), help: None }
    }

    fn help(self, text: impl Into<String>) -> Self {
        Self { help: Some(text.into()), ..self }
    }
}

//! The faults that the declarations of both tokens and rules can have.

use crate::read::rust::report::Report;
use crate::read::rust::syntax::{Name, Source};
use crate::read::rust::{Code, Extent};

pub fn declared_twice(name: &Name, first: impl Into<Extent>, report: &mut Report) {
    let message = format!("`{}` is declared twice", name.spelling());
    report.error(name.span, message).label(first, "it is first declared here");
}

pub fn fallible(code: &Code, source: &Source, report: &mut Report) {
    let is_excused = || source.excused.iter().any(|word| word == "error");
    if code.is_fallible && source.interface.error.is_none() && !is_excused() {
        report
            .error(Extent::of(&code.tokens), "`=>?` can fail, but the grammar has no error type")
            .help("declare one, as in `error MyError;`");
    }
}

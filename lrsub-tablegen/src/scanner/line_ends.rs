//! Warns of a token for the end of a line that skipped white space swallows.
//!
//! With `\s+` skipped, `"\n"` is a token only where it stands alone: after a space, the longest match
//! takes both. Such a grammar works on tidy input, and so the mistake is found late.

use super::{Dfa, describe};
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;

pub fn swallowed(grammar: &Grammar, dfa: &Dfa) -> Vec<Diagnostic> {
    let in_mode = |(index, mode): (usize, &super::Mode)| {
        let outcome = |text: &[u8]| {
            let start = usize::from(mode.start);
            dfa.outcome(text.iter().fold(start, |state, &byte| dfa.states[state].next(byte)))
        };
        let terminal = outcome(b"\n")?.terminal.filter(|_| {
            outcome(b" \n").is_some_and(|after_space| {
                after_space.terminal.is_none() && !after_space.is_conditional()
            })
        })?;
        let mut patterns = grammar.patterns.iter().filter(|it| usize::from(it.mode.0) == index);
        let pattern = patterns.find(|it| it.terminal == Some(terminal))?;
        let message =
            format!("{} is skipped when a space comes before it", describe(grammar, pattern));
        let help = r#"leave line ends out of what is skipped, as in `skip r"[ \t]+";`"#;
        Some(Diagnostic::warning(pattern.place, message).help(help))
    };
    let mut warnings: Vec<_> = dfa.modes.iter().enumerate().filter_map(in_mode).collect();
    warnings.dedup();
    warnings
}

//! Warns of a token that a rule needs where the scanner is never in a mode that has it.
//!
//! A token that can be scanned in some of the modes at its place is let be: that is how a rule allows
//! less inside brackets or strings than outside them.

mod flow;
mod stack;

use std::collections::{BTreeMap, HashSet};

use flow::Use;
use stack::{Lexicon, in_mode};

use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, ModeId, ModeSwitch, Symbol};
use crate::{Nonterminal, sort};

/// A warning for each such token in the rules that `entries` lead to.
pub fn tokens_outside_their_modes(grammar: &Grammar, entries: &[Nonterminal]) -> Vec<Diagnostic> {
    if grammar.modes.len() == 1 {
        return Vec::new();
    }
    let lexicon = Lexicon::of(grammar);
    let uses = flow::modes_at_uses(grammar, &lexicon, entries).unwrap_or_default();
    let (sound, unsound): (Vec<_>, Vec<_>) = uses.iter().partition(|(it, modes)| {
        modes.iter().any(|&mode| in_mode(lexicon.token(it.terminal), mode).next().is_some())
    });
    let sound: HashSet<_> = sound.iter().map(|(it, _)| it.place).collect();
    let mut faults = BTreeMap::<_, Vec<ModeId>>::new();
    for (&Use { place, terminal, within }, modes) in unsound {
        // The place of a repetition that is written twice may be that of the sound one.
        let place = within.filter(|_| sound.contains(&place)).unwrap_or(place);
        faults.entry((place, terminal)).or_default().extend(modes.iter().flatten());
    }

    let is_entered = |&mode: &ModeId| {
        mode == ModeId::default()
            || grammar.patterns.iter().any(|pattern| pattern.switch == ModeSwitch::Push(mode))
    };
    let mut warnings = Vec::new();
    for ((place, terminal), needed) in faults {
        let own: Vec<_> = lexicon.token(terminal).iter().map(|it| it.0).collect();
        // A mode that is never entered has a warning of its own.
        if !own.iter().any(is_entered) {
            continue;
        }
        let token = grammar.spell(Symbol::Terminal(terminal));
        let pattern = if grammar.terminal(terminal).is_literal { "" } else { " = …" };
        let all = names(grammar, [&own[..], &needed].concat()).join(", ");
        let [own, needed] =
            [own, needed].map(|it| format!("`{}`", names(grammar, it).join("` or `")));
        let message = format!("`{token}` can never be scanned here, in the mode {needed}");
        let warning = Diagnostic::warning(place, message)
            .note(format!("it is a token only in the mode {own}"))
            .help(format!(
                "declare it for this mode too: `mode {all} {{ token {token}{pattern}; }}`"
            ))
            .help("or else a token before it lacks a `#[push(…)]` or a `#[pop]`");
        warnings.push(warning);
    }
    warnings
}

/// Each once, in the order of their declarations.
fn names(grammar: &Grammar, mut modes: Vec<ModeId>) -> Vec<&str> {
    sort(&mut modes);
    modes.dedup();
    modes.iter().map(|mode| &*grammar.modes[usize::from(mode.0)]).collect()
}

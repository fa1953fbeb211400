//! Gives the scanner its modes and patterns.

use std::collections::HashMap;

use super::{Output, TooLarge, faults};
use crate::Terminal;
use crate::grammar::{ModeId, ModeSwitch, NamedPattern, Pattern, PatternKind};
use crate::read::rust::Extent;
use crate::read::rust::syntax::{Matcher, Name, Source, Switch, TextPattern, TokenDeclaration};
use crate::read::rust::types::text_of;

const MAX_MODES: usize = u8::MAX as usize;

/// The names of the modes, indexed by [`ModeId`].
pub struct Modes(Vec<String>);

impl Modes {
    pub fn declare(source: &Source, output: &mut Output) -> Result<Self, TooLarge> {
        let Output { grammar, report, .. } = output;
        let is_pushed = |mode: &Name| {
            source.tokens.iter().any(|declaration| {
                matches!(&declaration.attributes.switch, Some(Switch::Push(to)) if to.text == mode.text)
            })
        };
        for mode in source.tokens.iter().flat_map(|declaration| &declaration.modes) {
            if grammar.modes.contains(&mode.text) {
                continue;
            }
            if grammar.modes.len() == MAX_MODES {
                report.error(mode.span, format!("the grammar has more than {MAX_MODES} modes"));
                return Err(TooLarge);
            }
            if !is_pushed(mode) {
                report
                    .warning(mode.span, format!("the mode `{}` is never entered", mode.text))
                    .help(format!("put `#[push({})]` on the token that opens it", mode.text));
            }
            grammar.modes.push(mode.text.clone());
        }
        Ok(Self(grammar.modes.clone()))
    }

    fn id(&self, name: &Name, output: &mut Output) -> ModeId {
        let index = self.0.iter().position(|known| *known == name.text);
        if index.is_none() {
            let advice = format!("give it tokens: `mode {} {{ token … }}`", name.text);
            let error = output.report.error(name.span, format!("there is no mode `{}`", name.text));
            error.suggest(&name.text, self.0.iter().map(String::as_str), advice);
        }
        ModeId(index.unwrap_or(0) as u8)
    }

    pub fn add_patterns(
        &self,
        declaration: &TokenDeclaration,
        terminal: Option<Terminal>,
        source: &Source,
        output: &mut Output,
    ) {
        let TokenDeclaration { matcher: Matcher::Text(patterns), attributes, .. } = declaration
        else {
            return;
        };
        let switch = match &attributes.switch {
            None => ModeSwitch::Stay,
            Some(Switch::Push(mode)) => ModeSwitch::Push(self.id(mode, output)),
            Some(Switch::Pop) => ModeSwitch::Pop,
        };
        let modes = match &declaration.modes[..] {
            [] => vec![ModeId::default()],
            names => names.iter().map(|name| self.id(name, output)).collect(),
        };
        let mut skip_names = output.grammar.skip_names.iter();
        let skip_index = declaration
            .skip_name
            .as_ref()
            .and_then(|name| skip_names.position(|it| *it == name.text));
        let is_named = !declaration.name.as_ref().is_some_and(|name| name.is_literal);
        for written in patterns {
            if is_named {
                warn_of_missing_r(written, output);
            }
            // After a guard, a callback gets the state too, so it is the lexer that calls it.
            let guards = &mut output.semantics.hooks.guards;
            let guard = written.guard.is_some().then_some(guards.len().min(u16::MAX.into()) as u16);
            guards.extend(written.guard.clone().map(|holds| (holds, written.callback.clone())));
            let callback = written
                .callback
                .as_ref()
                .filter(|_| guard.is_none())
                .map(|path| (text_of(path), path.clone()));
            let pattern = Pattern {
                text: written.text.clone(),
                kind: written.kind,
                ignore_case: attributes.ignore_case
                    || source.ignore_case && written.kind == PatternKind::Literal,
                terminal,
                skip_kind: skip_index.map_or(0, |index| index as u8 + 1),
                priority: attributes.priority,
                mode: ModeId::default(),
                switch,
                callback: callback.as_ref().map(|(name, _)| name.clone()),
                is_contextual: attributes.is_contextual,
                guard,
                place: output.report.place(written.span),
            };
            output.semantics.callbacks.extend(callback);
            let in_each_mode = modes.iter().map(|&mode| Pattern { mode, ..pattern.clone() });
            output.grammar.patterns.extend(in_each_mode);
        }
    }
}

/// Hands on the `pattern` declarations. The scanner's builder resolves the references to them.
pub fn declare_named(source: &Source, output: &mut Output) {
    let mut firsts = HashMap::new();
    for (name, written) in &source.patterns {
        if let Some(&first) = firsts.get(&name.text) {
            faults::declared_twice(name, Extent::from(first), &mut output.report);
            continue;
        }
        firsts.insert(&name.text, name.span);
        warn_of_missing_r(written, output);
        output.grammar.named_patterns.push(NamedPattern {
            name: name.text.clone(),
            text: written.text.clone(),
            kind: written.kind,
            place: output.report.place(written.span),
        });
    }
}

fn warn_of_missing_r(written: &TextPattern, output: &mut Output) {
    if written.kind == PatternKind::Literal && looks_like_regex(&written.text) {
        output
            .report
            .warning(written.span, "this is a literal, which matches just this very text")
            .help(r#"a regex is a raw string, as in `r"[0-9]+"` or `r"[ \t\n]+"`"#);
    }
}

/// Whether `text` has a class of characters or a named pattern, or lists the kinds of white space.
fn looks_like_regex(text: &str) -> bool {
    let has_range = text.as_bytes().windows(4).any(|four| {
        matches!(*four, [b'[', first, b'-', last] if first.is_ascii_alphanumeric() && first < last)
    });
    let repeats_class = ["]", r"\d", r"\s", r"\w"].iter().any(|class| {
        ["+", "*"].iter().any(|mark| text.len() > 2 && text.contains(&format!("{class}{mark}")))
    });
    let lists_spaces = text.trim().is_empty() && text.contains(' ') && text.contains('\t');
    has_range || repeats_class || lists_spaces || text.len() > 4 && text.contains("(?&")
}

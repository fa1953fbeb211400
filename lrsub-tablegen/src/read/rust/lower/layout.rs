//! Gives the grammar its layout: first the tokens and the patterns, and when all are numbered, their roles.

use super::terminals::Terminals;
use super::{Output, TooLarge};
use crate::Terminal;
use crate::grammar::{Costs, Layout, LayoutRole, Pattern, PatternKind};
use crate::read::rust::syntax::{LayoutDeclaration, LineEnd, Name, Source};
use crate::read::rust::{TokenValue, Type};

/// What recovery pays to take out a token that has no text. Only dropping its line does that.
const DELETION: u8 = 3;

/// Declares the tokens that only the layout gives, and has line breaks and continuations skipped.
pub fn declare(
    source: &Source,
    terminals: &mut Terminals,
    output: &mut Output,
) -> Result<(), TooLarge> {
    let Some(declaration) = &source.layout else { return Ok(()) };
    let mut layout = Layout { place: output.report.place(declaration.span), ..Layout::default() };
    if source.interface.token.is_some() {
        let message = "a grammar that declares `tokens` has no scanner to lay out";
        output.report.error(declaration.span, message).help("have your lexer give these tokens");
    } else if declaration.line_ends.is_empty()
        && declaration.indent.is_none()
        && !source.excused.iter().any(|word| word == "layout")
    {
        let error = output.report.error(declaration.span, "this layout gives no tokens");
        error.help("add `line_end NEWLINE;` or `indent INDENT DEDENT;`");
    }
    let line_end = declaration.line_ends.first().map(|(name, _)| (name, "end of line", 1));
    let indent = declaration.indent.iter().flatten().zip(["an indent", "a dedent"]);
    for (name, display, price) in line_end.into_iter().chain(indent.map(|(a, b)| (a, b, 2))) {
        if name.is_literal || terminals.get(name).is_some() {
            continue;
        }
        let value = TokenValue { ty: Type::Text, is_constant: true, ..TokenValue::default() };
        let kind = terminals.add(name, value, output)?;
        let info = &mut output.grammar.terminals[kind.index()];
        info.display = Some(display.to_owned());
        info.costs = Costs { insert: Some(price), delete: DELETION, replace: None };
        layout.give(kind, LayoutRole::Unwritten);
    }
    let mut skip = |text: String| {
        let (kind, place) = (PatternKind::Regex, layout.place);
        let pattern =
            Pattern { text, kind, place, priority: Pattern::IMPLIED, ..Pattern::default() };
        output.grammar.patterns.push(pattern);
    };
    skip(r"\r?\n".to_owned());
    if let Some(Name { text, .. }) = &declaration.continuation {
        skip(format!(r"{}\r?\n", regex_syntax::escape(text)));
        layout.continuation.clone_from(text);
    }
    output.grammar.layout = Some(layout);
    Ok(())
}

/// Gives each token its roles.
pub fn finish(source: &Source, terminals: &Terminals, output: &mut Output) {
    let (Some(declaration), Some(mut layout)) = (&source.layout, output.grammar.layout.take())
    else {
        return;
    };
    let Output { grammar, report, .. } = output;
    let mut find = |name: &Name| {
        let advice = "a layout can only name the tokens that the grammar has";
        terminals.find(name, advice, source, report)
    };
    let mut roles = Vec::new();
    for (index, name) in declaration.brackets.iter().enumerate() {
        roles.push((name, if index % 2 == 0 { LayoutRole::Opens } else { LayoutRole::Closes }));
    }
    for (_, rule) in &declaration.line_ends {
        let (names, role) = match rule {
            LineEnd::After(names) => (&names[..], LayoutRole::EndsLine),
            LineEnd::Before(names) => (&names[..], LayoutRole::BeginsLine),
            LineEnd::NeededBefore(names) => (&names[..], LayoutRole::StandsForBreak),
            LineEnd::Always | LineEnd::Needed => (&[][..], LayoutRole::EndsLine),
        };
        roles.extend(names.iter().map(|name| (name, role)));
        layout.ends_every_line |= matches!(rule, LineEnd::Always);
        layout.ends_if_needed |= matches!(rule, LineEnd::Needed);
    }
    for (name, role) in roles {
        find(name).into_iter().for_each(|kind| layout.give(kind, role));
    }
    layout.line_end = declaration.line_ends.first().and_then(|(name, _)| find(name));
    layout.indent = declaration.indent.as_ref().and_then(|[a, b]| Some([find(a)?, find(b)?]));
    if layout.ends_every_line {
        for kind in (1..grammar.terminals.len()).map(Terminal::new) {
            if !layout.has(kind, LayoutRole::Unwritten) && Some(kind) != layout.line_end {
                layout.give(kind, LayoutRole::EndsLine);
            }
        }
    }
    check(declaration, &layout, terminals, output);
    output.grammar.layout = Some(layout);
}

fn check(
    declaration: &LayoutDeclaration,
    layout: &Layout,
    terminals: &Terminals,
    output: &mut Output,
) {
    let report = &mut output.report;
    for (name, _) in &declaration.line_ends {
        if name.text.contains('\n') {
            let error = report.error(name.span, "a layout's line breaks are skipped text");
            error.help("give the token that they imply a name, as in `line_end NEWLINE;`");
        } else if terminals.get(name) != layout.line_end {
            let error = report.error(name.span, "a layout has only one token for a line end");
            error.help(format!("write `{}` here too", declaration.line_ends[0].0.spelling()));
        }
    }
    for (index, name) in declaration.indent.iter().flatten().enumerate() {
        let is_own = |kind: Terminal| {
            layout.has(kind, LayoutRole::Unwritten)
                && Some(kind) != layout.line_end
                && (index == 0 || layout.indent.is_none_or(|[indent, _]| indent != kind))
        };
        if terminals.get(name).is_some_and(|kind| !is_own(kind)) {
            let message = format!("`{}` is another token already", name.spelling());
            report
                .error(name.span, message)
                .help("`indent` declares two new ones, which have no text");
        }
    }
    let is_both =
        |kind| layout.has(kind, LayoutRole::Opens) && layout.has(kind, LayoutRole::Closes);
    if let Some(name) =
        declaration.brackets.iter().find(|it| terminals.get(it).is_some_and(is_both))
    {
        let message = format!("`{}` cannot both open and close brackets", name.spelling());
        report.error(name.span, message);
    }
}

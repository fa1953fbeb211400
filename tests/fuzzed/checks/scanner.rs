//! The scanner against a matcher that knows nothing of automata.

use std::collections::BTreeSet;

use lrsub_runtime::scanner::{Modes, Scanner};
use lrsub_tablegen::grammar::{
    Grammar, ModeId, ModeSwitch, NonterminalInfo, Pattern, PatternKind, Rule, Symbol, TerminalInfo,
};
use lrsub_tablegen::options::Options;
use lrsub_tablegen::{Terminal, compile};
use regex_syntax::hir::{Class, Hir, HirKind, Look};

use super::agreement::{Promises, assert_drivers_agree};
use super::cut;

/// Reads a pattern from each line up to an empty one, and scans the rest.
///
/// A line is flags, a space and the pattern. The flags are `l`iteral, `b`ytes, `i`gnore case, `s`kip,
/// in the second `m`ode, `>` to push that mode, `<` to pop, and `+` for each step of priority.
pub fn scanner(bytes: &[u8]) {
    let (grammar, text) = decode(bytes);
    let Ok(compiled) = compile(&grammar, &Options::default()) else { return };
    let syntax = compiled.leak(|_| unreachable!("no pattern has a callback"));
    // Where a byte-order mark is passed over, `\A` is not at 0.
    if !text.starts_with("\u{feff}".as_bytes()) {
        assert_longest_matches(&grammar, Scanner::new(syntax.lexicon, text), text);
    }
    let promises = Promises { always_repairs: false, repairs_text: false };
    assert_drivers_agree(|| syntax.parser(), text, promises);
}

/// The patterns, in a grammar of any number of tokens, and the text.
fn decode(mut bytes: &[u8]) -> (Grammar, &[u8]) {
    let mut grammar = Grammar::default();
    let left =
        grammar.add_nonterminal(NonterminalInfo { name: "all".into(), ..Default::default() });
    grammar.set_start(left);
    grammar.add_rule(Rule { left, ..Rule::default() });
    loop {
        let (line, rest) = cut(bytes, b'\n');
        if line.is_empty() || grammar.patterns.len() == 8 {
            return (grammar, rest);
        }
        bytes = rest;
        let mut pattern = decode_pattern(line);
        if !cut(line, b' ').0.contains(&b's') {
            let name = format!("T{}", grammar.terminals.len());
            let terminal = grammar.add_terminal(TerminalInfo { name, ..Default::default() });
            let right = vec![Symbol::Nonterminal(left), Symbol::Terminal(terminal)];
            grammar.add_rule(Rule { left, right, ..Rule::default() });
            pattern.terminal = Some(terminal);
        }
        if pattern.mode == ModeId(1) || pattern.switch == ModeSwitch::Push(ModeId(1)) {
            grammar.modes.resize(2, "second".into());
        }
        grammar.patterns.push(pattern);
    }
}

fn decode_pattern(line: &[u8]) -> Pattern {
    let (flags, text) = cut(line, b' ');
    let text = String::from_utf8_lossy(text).into_owned();
    let mut pattern = Pattern { text, kind: PatternKind::Regex, ..Pattern::default() };
    for flag in flags {
        match flag {
            b'l' => pattern.kind = PatternKind::Literal,
            b'b' => pattern.kind = PatternKind::ByteRegex,
            b'i' => pattern.ignore_case = true,
            b'm' => pattern.mode = ModeId(1),
            b'>' => pattern.switch = ModeSwitch::Push(ModeId(1)),
            b'<' => pattern.switch = ModeSwitch::Pop,
            b'+' => pattern.priority += 1,
            _ => {}
        }
    }
    pattern
}

fn assert_longest_matches(grammar: &Grammar, mut scanner: Scanner<'_>, text: &[u8]) {
    let regexes: Vec<_> = grammar.patterns.iter().map(regex).collect();
    let mut modes = Vec::new();
    while scanner.offset() < text.len() {
        let (start, mode) = (scanner.offset(), modes.last().copied().unwrap_or_default());
        let kind = scanner.step().map(|token| token.kind);
        assert!(scanner.offset() > start);

        let rivals = grammar.patterns.iter().zip(&regexes).filter(|(it, _)| it.mode == mode);
        let claims = rivals.filter_map(|(it, regex)| {
            let end = ends(regex, text, [start].into()).pop_last()?;
            let is_anchored = regex.properties().look_set().contains(Look::Start);
            Some((it, (end, it.priority, is_anchored, it.kind == PatternKind::Literal)))
        });
        let Some((winner, (end, ..))) = claims.max_by_key(|&(_, claim)| claim) else {
            assert_eq!(kind, Some(Terminal::INVALID), "at {start}");
            continue;
        };
        match winner.switch {
            ModeSwitch::Push(_) if modes.len() == Modes::MAX_DEPTH => return,
            ModeSwitch::Push(mode) => modes.push(mode),
            ModeSwitch::Pop => _ = modes.pop(),
            ModeSwitch::Stay => {}
        }
        assert_eq!((kind, scanner.offset()), (winner.terminal, end), "at {start}");
    }
}

fn regex(pattern: &Pattern) -> Hir {
    let (source, is_text) = match pattern.kind {
        PatternKind::Literal => (regex_syntax::escape(&pattern.text), !pattern.text.is_ascii()),
        kind => (pattern.text.clone(), kind == PatternKind::Regex),
    };
    let mut parser = regex_syntax::ParserBuilder::new();
    parser.unicode(is_text).utf8(is_text).case_insensitive(pattern.ignore_case);
    parser.build().parse(&source).expect("the scanner took this pattern")
}

/// Where the matches that begin at `starts` end.
fn ends(regex: &Hir, text: &[u8], starts: BTreeSet<usize>) -> BTreeSet<usize> {
    let advance = |width: &dyn Fn(&[u8]) -> Option<usize>| {
        starts.iter().filter_map(|&start| Some(start + width(&text[start..])?)).collect()
    };
    match regex.kind() {
        _ if starts.is_empty() => starts,
        HirKind::Empty => starts,
        HirKind::Look(_) => starts.into_iter().filter(|&start| start == 0).collect(),
        HirKind::Literal(word) => {
            advance(&|rest| rest.starts_with(&word.0).then_some(word.0.len()))
        }
        HirKind::Class(class) => advance(&|rest| member_width(class, rest)),
        HirKind::Capture(group) => ends(&group.sub, text, starts),
        HirKind::Concat(parts) => parts.iter().fold(starts, |at, part| ends(part, text, at)),
        HirKind::Alternation(parts) => {
            parts.iter().flat_map(|part| ends(part, text, starts.clone())).collect()
        }
        HirKind::Repetition(repeat) => {
            let mut new = (0..repeat.min).fold(starts, |at, _| ends(&repeat.sub, text, at));
            let (mut all, mut count) = (new.clone(), repeat.min);
            while !new.is_empty() && Some(count) != repeat.max {
                new = ends(&repeat.sub, text, new);
                new.retain(|&end| all.insert(end));
                count += 1;
            }
            all
        }
    }
}

/// The length of the member of `class` that `text` begins with.
fn member_width(class: &Class, text: &[u8]) -> Option<usize> {
    match class {
        Class::Bytes(class) => {
            let byte = text.first()?;
            class.iter().any(|range| (range.start()..=range.end()).contains(byte)).then_some(1)
        }
        Class::Unicode(class) => {
            let next = text[..text.len().min(4)].utf8_chunks().next()?.valid().chars().next()?;
            let holds = class.iter().any(|range| (range.start()..=range.end()).contains(&next));
            holds.then_some(next.len_utf8())
        }
    }
}

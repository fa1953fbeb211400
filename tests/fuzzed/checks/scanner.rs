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
    let promises = Promises { always_repairs: false, repairs_text: false, has_dead_ends: false };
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
    let Some(regexes) = grammar.patterns.iter().map(regex).collect::<Option<Vec<_>>>() else {
        return;
    };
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
        let claims: Vec<_> = claims.collect();
        let Some(&(mut winner, best @ (end, ..))) = claims.iter().max_by_key(|it| it.1) else {
            assert_eq!(kind, Some(Terminal::INVALID), "at {start}");
            continue;
        };
        // A lookahead breaks a tie. Which alternative has it is not known here, so any of the tied may win.
        let tied = || claims.iter().filter(|it| it.1 == best).map(|it| it.0);
        if tied().count() > 1
            && tied().any(|it| LOOKAHEADS.iter().any(|sign| it.text.contains(sign.0)))
        {
            let mut alike = tied().filter(|it| it.terminal == kind);
            winner = alike.next().unwrap_or(winner);
            if alike.any(|other| other.switch != winner.switch) {
                return;
            }
        }
        match winner.switch {
            ModeSwitch::Push(_) if modes.len() == Modes::MAX_DEPTH => return,
            ModeSwitch::Push(mode) => modes.push(mode),
            ModeSwitch::Pop => _ = modes.pop(),
            ModeSwitch::Stay => {}
        }
        assert_eq!((kind, scanner.offset()), (winner.terminal, end), "at {start}");
    }
}

/// How each lookahead begins, and the name of the groups that stand for it.
const LOOKAHEADS: [(&str, &str); 2] = [("(?=", "followed"), ("(?!", "unfollowed")];

/// `None` if it has lookaheads, and also something that only looks like one, or a `\A`.
fn regex(pattern: &Pattern) -> Option<Hir> {
    let (source, is_text) = match pattern.kind {
        PatternKind::Literal => (regex_syntax::escape(&pattern.text), !pattern.text.is_ascii()),
        kind => (pattern.text.clone(), kind == PatternKind::Regex),
    };
    let mut parser = regex_syntax::ParserBuilder::new();
    parser.unicode(is_text).utf8(is_text).case_insensitive(pattern.ignore_case);
    if let Ok(plain) = parser.build().parse(&source) {
        return Some(plain);
    }
    let (mut source, mut count) = (source, 0);
    for (sign, name) in LOOKAHEADS {
        while source.contains(sign) {
            count += 1;
            source = source.replacen(sign, &format!("(?<{name}_{count}>"), 1);
        }
    }
    let regex = parser.build().parse(&source).ok()?;
    (count_lookaheads(&regex) == count && regex.properties().look_set().is_empty()).then_some(regex)
}

/// If `regex` stands for a lookahead, whether that is positive.
fn sign(regex: &Hir) -> Option<bool> {
    let HirKind::Capture(group) = regex.kind() else { return None };
    let (name, _) = group.name.as_ref()?.split_once('_')?;
    LOOKAHEADS.iter().position(|it| it.1 == name).map(|index| index == 0)
}

fn count_lookaheads(regex: &Hir) -> usize {
    usize::from(sign(regex).is_some())
        + regex.kind().subs().iter().map(count_lookaheads).sum::<usize>()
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
        HirKind::Capture(group) if sign(regex).is_some() => {
            let matches = |start| !ends(&group.sub, text, [start].into()).is_empty();
            starts.into_iter().filter(|&start| Some(matches(start)) == sign(regex)).collect()
        }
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

//! Grammars, options and inputs for the drivers.

#[path = "../../../examples/json/grammar.rs"]
#[allow(dead_code, reason = "no value is looked at")]
mod json;
#[path = "../../../examples/lua/grammar.rs"]
#[allow(dead_code, reason = "no value is looked at")]
mod lua;

use lrsub::{Actions, Anchor, Parser, Scanned};
use lrsub_runtime::engine::Language;
use lrsub_runtime::tables::Syntax;
use lrsub_tablegen::Compiled;
use lrsub_tablegen::analysis::Analysis;
use lrsub_tablegen::automaton::Automaton;
use lrsub_tablegen::diagnostic::Diagnostic;
use lrsub_tablegen::grammar::{
    Associativity, Grammar, NonterminalInfo, Pattern, PatternKind, Precedence, Rule, Symbol,
    TerminalInfo,
};
use lrsub_tablegen::options::{Algorithm, Layout, Options};
use lrsub_tablegen::{Nonterminal, Terminal};

use super::agreement::{Promises, assert_drivers_agree, verdict};
use super::cut;

/// Reads a line of flags, a line of rules and an input, as in `2m⏎aAb|;c⏎a a b`.
///
/// | Flags | Meaning |
/// |---|---|
/// | `L` `J` | The Lua or the JSON example, with no line of rules |
/// | `0` `s` `l` `c` | LR(0), SLR, LALR or canonical LR |
/// | `2` `3` | Tokens of lookahead |
/// | `m` `h` | The compact or the phf layout |
/// | `y` | Conflicts go yacc's way, and not to the generalized driver |
/// | `<` `>` `=` | A level of precedence for the next token |
/// | `$` `!` | The next token costs more, or is never inserted |
/// | `G` `t` | Recovery is global, or has a tiny budget |
pub fn drivers(bytes: &[u8]) {
    let (flags, rest) = cut(bytes, b'\n');
    match flags.first() {
        Some(b'L') => example::<lua::Lua>(flags, rest),
        Some(b'J') => example::<json::Json>(flags, rest),
        _ => made_up(flags, cut(rest, b'\n')),
    }
}

fn example<'input, G>(flags: &[u8], input: &'input [u8])
where
    G: Actions<'input, Context = (), Token = Scanned>,
{
    let parser = || tune(G::parser(), flags);
    assert_drivers_agree(parser, input, Promises { always_repairs: true, repairs_text: true });
    assert_eq!(G::parse(input).is_ok(), G::recognize(input).is_ok());
    let recovered = parser().recover(input);
    assert!(recovered.value.is_ok());
    assert_eq!(recovered.repairs, parser().repair(input).repairs);
}

fn made_up(flags: &[u8], (rules, input): (&[u8], &[u8])) {
    let grammar = decode_grammar(rules, flags);
    let Some(syntax) = tables(&grammar, &decode_options(flags)) else { return };
    let is_whole_language = !flags.iter().any(|flag| b"y<>=".contains(flag));
    let always_repairs = is_whole_language && !flags.contains(&b'!');
    let promises = Promises { always_repairs, repairs_text: true };
    // A highly ambiguous grammar takes cubic time.
    let input = if syntax.tables.generalized { &input[..input.len().min(48)] } else { input };
    assert_drivers_agree(|| tune(syntax.parser(), flags), input, promises);

    let weakest = Options { algorithm: Algorithm::Lr0, generalized: true, ..Options::default() };
    if is_whole_language && let Some(other) = tables(&grammar, &weakest) {
        let input = &input[..input.len().min(48)];
        let verdicts = |syntax: &'static Syntax| {
            let part = |anchor| verdict(syntax.parser().check_anchored(input, anchor));
            let parts = [Anchor::Neither, Anchor::Start, Anchor::End].map(part);
            (verdict(syntax.parser().recognize(input)), parts)
        };
        assert_eq!(verdicts(syntax), verdicts(other), "other tables, another language");
    }
}

fn tune<G: Language>(parser: Parser<G>, flags: &[u8]) -> Parser<G> {
    let parser = if flags.contains(&b'G') { parser.global() } else { parser };
    // Less than the default, for more runs in a second.
    parser.step_budget(if flags.contains(&b't') { 50 } else { 20_000 })
}

fn tables(grammar: &Grammar, options: &Options) -> Option<&'static Syntax> {
    let analysis = Analysis::new(grammar);
    if analysis.diagnostics().iter().any(Diagnostic::is_error) {
        return None;
    }
    let automaton = Automaton::build(grammar, &analysis, options).ok()?;
    let compiled = Compiled::from_automaton(grammar, &analysis, &automaton, options).ok()?;
    Some(compiled.leak(|_| unreachable!("no pattern has a callback")))
}

fn decode_options(flags: &[u8]) -> Options {
    let mut options = Options { generalized: true, ..Options::default() };
    for flag in flags {
        match flag {
            b'0' => options.algorithm = Algorithm::Lr0,
            b's' => options.algorithm = Algorithm::Slr,
            b'l' => options.algorithm = Algorithm::Lalr,
            b'c' => options.algorithm = Algorithm::Canonical,
            b'2' | b'3' => options.lookahead = usize::from(flag - b'0'),
            b'm' => options.layout = Some(Layout::Compact),
            b'h' => options.layout = Some(Layout::Phf),
            b'y' => options.generalized = false,
            _ => {}
        }
    }
    options
}

/// Rules for `A`, `B` and so on, with `;` between them and `|` between alternatives. The tokens are
/// `a` to `d`, `e` for `dd` and `f` for a number.
fn decode_grammar(rules: &[u8], flags: &[u8]) -> Grammar {
    let mut grammar = tokens(flags);
    let rules: Vec<_> = rules[..rules.len().min(48)].split(|&byte| byte == b';').collect();
    let symbol = |&byte: &u8| match byte {
        b'A'..=b'Z' => {
            Symbol::Nonterminal(Nonterminal::new(1 + usize::from(byte - b'A') % rules.len()))
        }
        _ => Symbol::Terminal(Terminal::new(1 + usize::from(byte.wrapping_sub(b'a')) % 6)),
    };
    for (index, alternatives) in rules.iter().enumerate() {
        let info = NonterminalInfo { name: format!("N{index}"), ..Default::default() };
        let left = grammar.add_nonterminal(NonterminalInfo { is_helper: index % 3 == 2, ..info });
        for symbols in alternatives.split(|&byte| byte == b'|') {
            let right: Vec<_> = symbols.iter().map(symbol).collect();
            let precedence = grammar.implied_precedence(&right);
            grammar.add_rule(Rule { left, right, precedence, ..Rule::default() });
        }
    }
    grammar.set_start(Nonterminal(1));
    grammar
}

fn tokens(flags: &[u8]) -> Grammar {
    let mut grammar = Grammar::default();
    let regex =
        |text: &str| Pattern { text: text.into(), kind: PatternKind::Regex, ..Default::default() };
    grammar.patterns.push(regex("[ \n]+"));
    let mut marks = flags.iter().filter(|flag| b"<>=$!".contains(flag));
    for (text, level) in ["a", "b", "c", "d", "dd", "[0-9]+"].into_iter().zip(1..) {
        let mut info = TerminalInfo { name: text.into(), ..Default::default() };
        let binds = |associativity| Some(Precedence { level, associativity });
        match marks.next() {
            Some(b'<') => info.precedence = binds(Associativity::Left),
            Some(b'>') => info.precedence = binds(Associativity::Right),
            Some(b'=') => info.precedence = binds(Associativity::Nonassoc),
            Some(b'$') => (info.costs.insert, info.costs.delete) = (Some(3), 2),
            Some(_) => info.costs.insert = None,
            None => {}
        }
        let terminal = Some(grammar.add_terminal(info));
        grammar.patterns.push(Pattern { terminal, ..regex(text) });
    }
    grammar
}

//! Grammars and options that are decoded from a few bytes.
//!
//! | Flags | Meaning |
//! |---|---|
//! | `0` `s` `l` `c` | LR(0), SLR, LALR or canonical LR |
//! | `2` `3` | Tokens of lookahead |
//! | `m` `h` | The compact or the phf layout of tables |
//! | `y` | Conflicts go yacc's way, and not to the generalized driver |
//! | `<` `>` `=` | A level of precedence for the next token |
//! | `$` `!` | The next token costs more, or is never inserted |
//! | `?` `.` | The next token is contextual, or plain |
//! | `n` `N` | `g` ends every line, or a line where it is needed |
//! | `i` | `h` and `i` open and close an indented block |
//! | `(` | Layout means nothing between `a` and `b` |

use lrsub_runtime::tables::Syntax;
use lrsub_tablegen::analysis::Analysis;
use lrsub_tablegen::automaton::Automaton;
use lrsub_tablegen::diagnostic::Diagnostic;
use lrsub_tablegen::grammar::{
    Associativity, Grammar, Layout, LayoutRole, NonterminalInfo, Pattern, PatternKind, Precedence,
    Rule, Symbol, TerminalInfo,
};
use lrsub_tablegen::options::{self, Algorithm, Options};
use lrsub_tablegen::{Compiled, Nonterminal, Terminal};

/// The patterns of the tokens `a` to `f`.
const PATTERNS: [&str; 6] = ["a", "b", "c", "d", "dd", "[0-9]+"];

pub fn tables(grammar: &Grammar, options: &Options) -> Option<&'static Syntax> {
    let analysis = Analysis::new(grammar);
    if analysis.diagnostics().iter().any(Diagnostic::is_error) {
        return None;
    }
    let automaton = Automaton::build(grammar, &analysis, options).ok()?;
    let compiled = Compiled::from_automaton(grammar, &analysis, &automaton, options).ok()?;
    Some(compiled.leak(|_| unreachable!("no pattern has a callback")))
}

pub fn decode_options(flags: &[u8]) -> Options {
    let mut options = Options { generalized: true, ..Options::default() };
    for flag in flags {
        match flag {
            b'0' => options.algorithm = Algorithm::Lr0,
            b's' => options.algorithm = Algorithm::Slr,
            b'l' => options.algorithm = Algorithm::Lalr,
            b'c' => options.algorithm = Algorithm::Canonical,
            b'2' | b'3' => options.lookahead = usize::from(flag - b'0'),
            b'm' => options.layout = Some(options::Layout::Compact),
            b'h' => options.layout = Some(options::Layout::Phf),
            b'y' => options.generalized = false,
            _ => {}
        }
    }
    options
}

/// Rules for `A`, `B` and so on, with `;` between them and `|` between alternatives. An alternative `!`
/// is a hole. The tokens are `a`, `b` and so on: those of [`PATTERNS`], and then those of the layout.
pub fn decode_grammar(rules: &[u8], flags: &[u8]) -> Grammar {
    let mut grammar = tokens(flags);
    if flags.iter().any(|flag| b"nNi".contains(flag)) {
        add_layout(&mut grammar, flags);
    }
    let token_count = grammar.terminals.len() - 1;
    let rules: Vec<_> = rules[..rules.len().min(48)].split(|&byte| byte == b';').collect();
    let symbol = |&byte: &u8| match byte {
        b'A'..=b'Z' => {
            Symbol::Nonterminal(Nonterminal::new(1 + usize::from(byte - b'A') % rules.len()))
        }
        _ => {
            Symbol::Terminal(Terminal::new(1 + usize::from(byte.wrapping_sub(b'a')) % token_count))
        }
    };
    for (index, rule) in rules.iter().enumerate() {
        let (holes, alternatives): (Vec<_>, Vec<_>) =
            rule.split(|&byte| byte == b'|').partition(|symbols| symbols == b"!");
        let has_hole = !holes.is_empty();
        let left = grammar.add_nonterminal(NonterminalInfo {
            name: format!("N{index}"),
            is_helper: index % 3 == 2 && !has_hole,
            has_hole,
            ..Default::default()
        });
        for symbols in alternatives {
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
    let mut marks = flags.iter().filter(|flag| b"<>=$!?.".contains(flag));
    for (text, level) in PATTERNS.into_iter().zip(1..) {
        let mut info = TerminalInfo { name: text.into(), ..Default::default() };
        let binds = |associativity| Some(Precedence { level, associativity });
        let mark = marks.next();
        match mark {
            Some(b'<') => info.precedence = binds(Associativity::Left),
            Some(b'>') => info.precedence = binds(Associativity::Right),
            Some(b'=') => info.precedence = binds(Associativity::Nonassoc),
            Some(b'$') => (info.costs.insert, info.costs.delete) = (Some(3), 2),
            Some(b'!') => info.costs.insert = None,
            _ => {}
        }
        let (terminal, is_contextual) = (Some(grammar.add_terminal(info)), mark == Some(&b'?'));
        grammar.patterns.push(Pattern { terminal, is_contextual, ..regex(text) });
    }
    grammar
}

/// Adds the tokens `g`, `h` and `i`, with the prices that the reader gives to implied tokens.
fn add_layout(grammar: &mut Grammar, flags: &[u8]) {
    let mut layout = Layout::default();
    let mut implied = |name: &str, price| {
        let mut info = TerminalInfo { name: name.into(), ..Default::default() };
        (info.costs.insert, info.costs.delete) = (Some(price), 3);
        let kind = grammar.add_terminal(info);
        layout.give(kind, LayoutRole::Unwritten);
        kind
    };
    let (ends_every_line, ends_if_needed) = (flags.contains(&b'n'), flags.contains(&b'N'));
    let line_end = (ends_every_line || ends_if_needed).then(|| implied("NEWLINE", 1));
    let indent = flags.contains(&b'i').then(|| [implied("INDENT", 2), implied("DEDENT", 2)]);
    for kind in (1..=PATTERNS.len()).map(Terminal::new).filter(|_| ends_every_line) {
        layout.give(kind, LayoutRole::EndsLine);
    }
    if flags.contains(&b'(') {
        layout.give(Terminal::new(1), LayoutRole::Opens);
        layout.give(Terminal::new(2), LayoutRole::Closes);
    }
    grammar.layout = Some(Layout { line_end, ends_every_line, ends_if_needed, indent, ..layout });
}

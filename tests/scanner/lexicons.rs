//! Lexicons that are written out.

use lrsub_runtime::scanner::{Lexicon, Scanner, Token};
use lrsub_tablegen::Terminal;
use lrsub_tablegen::diagnostic::Place;
use lrsub_tablegen::grammar::{
    Grammar, ModeId, ModeSwitch, NamedPattern, Pattern, PatternKind, TerminalInfo,
};
use lrsub_tablegen::scanner::Dfa;

/// Reads one entry a line: `literals a b c`, `skip = regex`, `NAME = regex` or `&NAME = regex`, which
/// is a named pattern. Before the `=`, or before `literals`,
/// may stand `bytes`, `nocase`, `callback`, `contextual`, `guard:N`, `pop`, `push:N`, `in:N` and
/// `priority:N`. A pattern's place is its line, from 1.
pub fn grammar(text: &str) -> Grammar {
    let mut grammar = Grammar::default();
    for (line, place) in text.trim().lines().zip(1..) {
        let (head, body) = line
            .split_once(" = ")
            .filter(|_| !line.contains("literals "))
            .or(line.split_once("literals "))
            .expect(line);
        let mut pattern =
            Pattern { kind: PatternKind::Regex, place: Place(place), ..Pattern::default() };
        let mut name = None;
        for word in head.split_whitespace() {
            match word.split_once(':').map_or((word, 0), |(key, n)| (key, n.parse().unwrap())) {
                ("bytes", _) => pattern.kind = PatternKind::ByteRegex,
                ("nocase", _) => pattern.ignore_case = true,
                ("callback", _) => pattern.callback = Some("mirror".into()),
                ("contextual", _) => pattern.is_contextual = true,
                ("guard", number) => pattern.guard = Some(number.into()),
                ("pop", _) => pattern.switch = ModeSwitch::Pop,
                ("push", mode) => pattern.switch = ModeSwitch::Push(ModeId(mode)),
                ("in", mode) => pattern.mode = ModeId(mode),
                ("priority", priority) => pattern.priority = priority.into(),
                _ => name = Some(word),
            }
        }
        match name {
            Some(name) if name.starts_with('&') => {
                let (name, Pattern { kind, place, .. }) = (name[1..].into(), pattern);
                grammar.named_patterns.push(NamedPattern { name, text: body.into(), kind, place });
            }
            Some(name) => add(&mut grammar, name, Pattern { text: body.into(), ..pattern }),
            None => {
                for word in body.split_whitespace() {
                    let literal = Pattern {
                        text: word.into(),
                        kind: PatternKind::Literal,
                        ..pattern.clone()
                    };
                    add(&mut grammar, word, literal);
                }
            }
        }
    }
    grammar
}

/// Adds a pattern for the terminal `name`, or for skipped text if that is `skip`.
pub fn add(grammar: &mut Grammar, name: &str, mut pattern: Pattern) {
    if name != "skip" {
        let is_literal = pattern.kind == PatternKind::Literal;
        let info = TerminalInfo {
            name: name.into(),
            is_literal,
            place: pattern.place,
            ..Default::default()
        };
        pattern.terminal = Some(find(grammar, name).unwrap_or_else(|| grammar.add_terminal(info)));
    }
    let pushed = if let ModeSwitch::Push(mode) = pattern.switch { mode } else { ModeId(0) };
    let count = grammar.modes.len().max(usize::from(pattern.mode.max(pushed).0) + 1);
    grammar.modes.resize(count, "other".into());
    grammar.patterns.push(pattern);
}

fn find(grammar: &Grammar, name: &str) -> Option<Terminal> {
    grammar.terminals.iter().position(|info| info.name == name).map(Terminal::new)
}

include!("shared.rs");

pub struct Lexer {
    pub grammar: Grammar,
    pub dfa: Dfa,
    pub lexicon: &'static Lexicon,
}

impl Lexer {
    pub fn new(text: &str) -> Self {
        Self::of(grammar(text))
    }

    pub fn of(grammar: Grammar) -> Self {
        let dfa = Dfa::build(&grammar).unwrap();
        Self { lexicon: dfa.leak(|_| mirror), grammar, dfa }
    }

    pub fn terminal(&self, name: &str) -> Terminal {
        find(&self.grammar, name).expect(name)
    }

    /// The tokens of `text`: a literal as its text, another as `NAME(text)`, an invalid one as `?(text)`.
    pub fn show(&self, text: impl AsRef<[u8]>) -> String {
        self.show_scan(Scanner::new(self.lexicon, text.as_ref()))
    }

    pub fn show_scan(&self, mut scanner: Scanner<'_>) -> String {
        let text = scanner.text();
        let show = |token: Token| {
            let text = String::from_utf8_lossy(&text[token.start..token.end]);
            match self.grammar.terminals.get(token.kind.index()) {
                Some(info) if info.is_literal => info.name.clone(),
                info => format!("{}({text})", info.map_or("?", |info| &info.name)),
            }
        };
        until_end(|| scanner.next_token()).map(show).collect::<Vec<_>>().join(" ")
    }
}

pub const JSON: &str = r#"
    skip = [ \t\r\n]+
    literals { } [ ] , : true false null
    NUMBER = -?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?
    STRING = "([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

pub const SCRIPT: &str = r#"
    skip = [ \t\r\n]+|--[^\n]*|/\*([^*]|\*+[^*/])*\*+/
    skip = \A#[^\n]*
    literals and do else elseif end function if in implements - = == . ... [ ] ( ) # / * →
    NAME = [a-zA-Z_][a-zA-Z0-9_]*
    NUMBER = [0-9]+(\.[0-9]+)?|0x[0-9a-f]+
    STRING = r?"[^"\n]*"
    LONG callback = <[<=]"#;

pub const QUERY: &str = r"
    skip = \s+
    nocase literals select set from interval in into
    literals , *
    NAME = [\p{Greek}a-zA-Z][\p{Greek}a-zA-Z0-9]*";

pub const TEMPLATE: &str = r#"
    skip = [ \n]+
    NAME = [a-z]+
    literals if
    push:1 literals "
    push:0 literals {
    pop literals }
    skip push:2 = /\*
    in:1 pop literals "
    in:1 push:0 literals ${
    TEXT in:1 = [^"$]+
    skip in:2 push:2 = /\*
    skip in:2 pop = \*/
    skip in:2 = [^*/]+|[*/]"#;

pub const BINARY: &str = r#"
    skip = [ \n]
    STRING bytes = "[^"]*"
    PAIR bytes = \xc3.|#[\x80-\xff]
    WORD = [a-z\x00]+
    literals a ab"#;

pub const SOFT: &str = r"
    skip = [ \n]+
    skip = \A#!.*
    literals if > / #
    contextual literals >> async as x
    REGEX contextual = /[^/\n]+/
    NAME = [a-z]+";

pub const RANGES: &str = r"
    skip = [ ]+
    &DIGITS = [0-9][0-9_]*
    literals . .. $
    INT = (?&DIGITS)
    FLOAT = (?&DIGITS)\.(?&DIGITS)|(?&DIGITS)\.(?![.a-z])
    JUMP = jmp(?= )
    NAME = [a-z]+";

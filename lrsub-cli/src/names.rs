//! The words that stand for terminals under `--tokens`.

use std::collections::HashMap;

use lrsub_runtime::scanner::Token;
use lrsub_tablegen::Terminal;
use lrsub_tablegen::grammar::{Grammar, TerminalInfo};

use crate::text::printable;

pub struct Names {
    terminals: HashMap<String, Terminal>,
    /// For each terminal, the plainest word that means it.
    words: Vec<String>,
}

impl Names {
    /// A literal or an alias may be bare or in either kind of quotes. Where two terminals want one
    /// word, a named token has it before a literal, and a literal before an alias.
    pub fn new(grammar: &Grammar, aliases: &[(Terminal, String)]) -> Self {
        let all = || grammar.terminals.iter().enumerate().map(|(at, it)| (Terminal::new(at), it));
        let mut names =
            Self { terminals: HashMap::new(), words: vec![String::new(); all().count()] };
        for (terminal, TerminalInfo { name, .. }) in all().filter(|(_, info)| !info.is_literal) {
            names.claim(terminal, as_word(name));
        }
        let literals = all().filter(|(_, info)| info.is_literal).map(|(it, info)| (it, &info.name));
        let quotable: Vec<_> =
            literals.chain(aliases.iter().map(|(it, text)| (*it, text))).collect();
        for &(terminal, text) in &quotable {
            names.claim(terminal, as_word(text));
        }
        for quote in ['\'', '"'] {
            // Terminals that have no word yet go first.
            let mut waiting = quotable.clone();
            waiting.sort_by_key(|(terminal, _)| !names.word(*terminal).is_empty());
            for (terminal, text) in waiting {
                let escaped = text.replace('\\', r"\\").replace(quote, &format!("\\{quote}"));
                names.claim(terminal, format!("{quote}{}{quote}", as_word(&escaped)));
                names.claim(terminal, format!("{quote}{}{quote}", as_word(text)));
            }
        }
        // The end of the input is not written.
        names.terminals.retain(|_, terminal| *terminal != Terminal::END);
        names
    }

    fn claim(&mut self, terminal: Terminal, word: String) {
        let owner = *self.terminals.entry(word.clone()).or_insert(terminal);
        if owner == terminal && self.word(terminal).is_empty() {
            self.words[terminal.index()] = word;
        }
    }

    pub fn word(&self, terminal: Terminal) -> &str {
        self.words.get(terminal.index()).map_or("", String::as_str)
    }

    pub fn sentence(&self, terminals: impl IntoIterator<Item = Terminal>) -> String {
        terminals.into_iter().map(|terminal| self.word(terminal)).collect::<Vec<_>>().join(" ")
    }

    /// The words of `text`. One that names no terminal is [`Terminal::INVALID`].
    pub fn tokens(&self, text: &str) -> Vec<Token> {
        let token = |word: &str| {
            let start = word.as_ptr().addr() - text.as_ptr().addr();
            let kind = self.terminals.get(word).copied().unwrap_or(Terminal::INVALID);
            Token { kind, start, end: start + word.len() }
        };
        text.split_whitespace().map(token).collect()
    }
}

/// `text` with escapes for its white space.
fn as_word(text: &str) -> String {
    let spell = |character: char| match character {
        ' ' => r"\x20".to_owned(),
        _ if character.is_whitespace() => character.escape_default().to_string(),
        _ => character.to_string(),
    };
    printable(&text.chars().map(spell).collect::<String>())
}

//! Short, plain texts that lead to a state: for messages, and for the tokens that recovery makes up.

use super::{DEAD, Dfa, Edge, Outcome};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, PatternKind, Symbol, TerminalInfo};
use crate::{Terminal, sort, sort_by_key};

/// Ranges of bytes, the most welcome first. `1` is safer than `0` to divide by.
const PREFERRED: [(u8, u8); 9] = [
    (b'x', b'x'),
    (b'1', b'9'),
    (b'a', b'z'),
    (b'0', b'0'),
    (b'A', b'Z'),
    (b'!', b'~'),
    (b' ', b' '),
    (b'\n', b'\n'),
    (0, u8::MAX),
];

/// A shortest text to every state that can be reached.
pub struct Paths {
    /// The states, those with better texts first.
    pub order: Vec<usize>,
    /// For each state but the starts, the state before it and the byte between them.
    last_steps: Vec<Option<(usize, u8)>>,
}

impl Paths {
    pub fn from(dfa: &Dfa, starts: &[usize]) -> Self {
        let mut paths = Self { order: Vec::new(), last_steps: vec![None; dfa.states.len()] };
        let mut seen = vec![false; dfa.states.len()];
        let mut done = 0;
        for &start in starts {
            if !std::mem::replace(&mut seen[start], true) {
                paths.order.push(start);
            }
            while let Some(&state) = paths.order.get(done) {
                done += 1;
                let unseen = dfa.states[state].edges.iter().filter(|edge| !seen[edge.target]);
                let mut steps: Vec<_> = unseen.map(|edge| (best_byte(edge), edge.target)).collect();
                sort(&mut steps);
                for ((_, byte), target) in steps {
                    if !std::mem::replace(&mut seen[target], true) {
                        paths.last_steps[target] = Some((state, byte));
                        paths.order.push(target);
                    }
                }
            }
        }
        paths
    }

    pub fn text(&self, state: usize) -> Vec<u8> {
        let steps = std::iter::successors(self.last_steps[state], |&(to, _)| self.last_steps[to]);
        let mut text: Vec<u8> = steps.map(|(_, byte)| byte).collect();
        text.reverse();
        text
    }
}

/// The most welcome byte of `edge`, after its rank.
fn best_byte(edge: &Edge) -> (usize, u8) {
    let rank = PREFERRED.iter().position(|&(first, last)| first <= edge.last && edge.first <= last);
    rank.map_or((PREFERRED.len(), edge.first), |rank| (rank, edge.first.max(PREFERRED[rank].0)))
}

impl Dfa {
    /// Settles the sample of each terminal, and the separator.
    pub(super) fn choose_samples(&mut self, grammar: &Grammar) -> Result<(), Vec<Diagnostic>> {
        let mut samples = vec![None; grammar.terminals.len()];
        let mut errors = Vec::new();
        for (index, info) in grammar.terminals.iter().enumerate() {
            let terminal = Terminal::new(index);
            let text = info.sample.as_ref().or(info.is_literal.then_some(&info.name));
            match text {
                Some(text)
                    if grammar.patterns.is_empty() || self.lexes_as(grammar, text, terminal) =>
                {
                    samples[index] = Some(text.clone());
                }
                Some(text) if info.sample.is_some() => {
                    errors.push(bad_sample(grammar, terminal, info, text));
                }
                _ => {}
            }
        }
        let paths = Paths::from(self, &self.starts());
        // A text is the better the less it depends on what follows, and the fewer other tokens it could be.
        let mut candidates = Vec::new();
        for &state in &paths.order {
            for (rivals, outcome) in self.chain(state).enumerate() {
                if let Outcome { terminal: Some(terminal), callback: None, lookaheads, .. } =
                    outcome
                {
                    candidates.push(((!lookaheads.is_empty(), rivals), terminal, state));
                }
            }
        }
        sort_by_key(&mut candidates, |&(drawbacks, ..)| drawbacks);
        for (_, terminal, state) in candidates {
            if samples[terminal.index()].is_none() {
                samples[terminal.index()] = String::from_utf8(paths.text(state)).ok();
            }
        }
        self.samples = samples;
        self.separator = self.choose_separator().unwrap_or_default();
        if errors.is_empty() { Ok(()) } else { Err(errors) }
    }

    /// Whether `text` can be one `terminal` in some mode, taking a callback's word for its part. It must be
    /// no keyword besides, not even a contextual one, unless `terminal` is a keyword itself.
    fn lexes_as(&self, grammar: &Grammar, text: &str, terminal: Terminal) -> bool {
        let is_keyword = |terminal| {
            grammar
                .patterns
                .iter()
                .any(|it| it.terminal == terminal && it.kind == PatternKind::Literal)
        };
        self.starts().into_iter().any(|mut state| {
            let matches = text.bytes().enumerate().filter_map(|(index, byte)| {
                state = self.states[state].next(byte);
                self.outcome(state).map(|_| (state, index + 1))
            });
            let Some((state, length)) = matches.last() else { return false };
            let mut rivals = self.chain(state).take_while(|it| it.terminal != Some(terminal));
            let own = self.chain(state).find(|it| it.terminal == Some(terminal));
            own.is_some_and(|outcome| length == text.len() || outcome.callback.is_some())
                && (!rivals.any(|it| is_keyword(it.terminal)) || is_keyword(Some(terminal)))
        })
    }

    fn choose_separator(&self) -> Option<String> {
        let start = usize::from(self.modes.first()?.start);
        let skips = |state: usize| {
            self.outcome(state).is_some_and(|it| it.terminal.is_none() && it.is_plain())
        };
        let is_blank = |blank: &u8| skips(self.states[start].next(*blank));
        if let Some(blank) = b" \n\t".iter().copied().find(is_blank) {
            return Some(char::from(blank).into());
        }
        // The opening of a line comment is skipped too, but it would swallow the next token.
        let is_closed = |state: usize| self.states[state].next(b'x') == DEAD;
        let paths = Paths::from(self, &[start]);
        let &state = paths.order.iter().find(|&&state| skips(state) && is_closed(state))?;
        String::from_utf8(paths.text(state)).ok()
    }
}

fn bad_sample(
    grammar: &Grammar,
    terminal: Terminal,
    info: &TerminalInfo,
    text: &str,
) -> Diagnostic {
    let name = grammar.spell(Symbol::Terminal(terminal));
    Diagnostic::error(info.place, format!("the sample {text:?} does not lex as one `{name}`"))
        .help("recovery inserts the sample, so it must match the token's pattern and be no keyword")
}

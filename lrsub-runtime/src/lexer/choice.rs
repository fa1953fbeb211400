//! Picks among the matches at an offset, by the parser and by the user's state.

use super::{Guide, Lexer, Side};
use crate::base::Terminal;
use crate::scanner::{Match, Scan, Scanner, Token};
use crate::tables::{Guard, Hooks, Syntax, UserState};

impl Lexer {
    /// The kind and the start of the token that an undecided one turns out to be.
    #[inline(never)]
    pub(super) fn decide(
        &mut self,
        scanner: &mut Scanner<'_>,
        scan: Scan,
        guide: &mut dyn Guide,
    ) -> (Terminal, usize) {
        loop {
            let token = self.take_chosen(scanner, guide).unwrap_or_else(|| scan(scanner));
            self.flaw = scanner.flaw();
            if token.kind != Terminal::UNDECIDED {
                return (token.kind, token.start);
            }
        }
    }

    /// Passes over an undecided token while it turns out to be skipped text. Gives the kind and the
    /// start of the next.
    #[inline(never)]
    pub(super) fn pass_chosen_skips(
        &mut self,
        scanner: &mut Scanner<'_>,
        scan: Scan,
        guide: &mut dyn Guide,
    ) -> (Terminal, usize) {
        let at = scanner.offset();
        let mut token = Token { kind: Terminal::UNDECIDED, start: at, end: at };
        while token.kind == Terminal::UNDECIDED && self.skip_if_chosen(scanner, guide) {
            token = scan(scanner);
        }
        (token.kind, token.start)
    }

    /// Takes the match that stands. `None` if it is skipped text.
    fn take_chosen(&mut self, scanner: &mut Scanner<'_>, guide: &mut dyn Guide) -> Option<Token> {
        let Some(mut chosen) = self.choose(scanner, guide) else {
            return Some(scanner.take_nothing());
        };
        if let (Some(Guard { extent: Some(extent), .. }), Some(kind)) =
            (self.guard(chosen), chosen.outcome.terminal)
            && let Some(state) = self.state_before(kind, guide)
        {
            let (start, text) = (scanner.offset(), scanner.text());
            let (matched, rest) = (&text[start..chosen.end], &text[chosen.end..]);
            match extent(&state, matched, rest) {
                Some(length) => chosen.end += length.min(rest.len()),
                None => return Some(scanner.take_unfinished(kind)),
            }
        }
        scanner.take(chosen)
    }

    /// Takes the match that stands if it is skipped text, and says whether it was.
    fn skip_if_chosen(&mut self, scanner: &mut Scanner<'_>, guide: &mut dyn Guide) -> bool {
        let is_skip = |found: &Match| found.outcome.terminal.is_none();
        let first = scanner.next_match(None);
        let has_skip = core::iter::successors(first, |&last| scanner.next_match(Some(last)))
            .any(|it| is_skip(&it));
        let skip = has_skip.then(|| self.choose(scanner, guide)).flatten().filter(is_skip);
        skip.map(|skip| scanner.take(skip)).is_some()
    }

    /// The kind that a token would have if it came next, which the scanner gave as `scanned`.
    pub(super) fn kind_of(
        &mut self,
        scanned: Terminal,
        scanner: &mut Scanner<'_>,
        guide: &mut dyn Guide,
    ) -> Terminal {
        if scanned != Terminal::UNDECIDED {
            return scanned;
        }
        let chosen = self.choose(scanner, guide);
        chosen.and_then(|chosen| chosen.outcome.terminal).unwrap_or(Terminal::INVALID)
    }

    /// The best match whose conditions hold. Failing that it is one that only the parser objects to,
    /// which makes a better message than text that is no token.
    fn choose(&mut self, scanner: &mut Scanner<'_>, guide: &mut dyn Guide) -> Option<Match> {
        let (mut last, mut unwanted) = (None, None);
        while let Some(found) = scanner.next_match(last) {
            last = Some(found);
            let text = &scanner.text()[scanner.offset()..found.end];
            if found.is_doubtful && guide.guess(Side::After) || !self.holds(found, text, guide) {
                continue;
            }
            let Some(kind) = found.outcome.terminal.filter(|_| found.outcome.is_contextual) else {
                return last;
            };
            self.has_asked = true;
            if guide.admits(kind) && !guide.guess(Side::Before) {
                return last;
            }
            unwanted = unwanted.or(last);
        }
        unwanted
    }

    /// Whether the guard of `found`, if it has one, holds for `text`.
    fn holds(&mut self, found: Match, text: &[u8], guide: &mut dyn Guide) -> bool {
        let (Some(guard), Some(kind)) = (self.guard(found), found.outcome.terminal) else {
            return true;
        };
        self.has_asked = true;
        let holds = self.state_before(kind, guide).is_some_and(|it| (guard.holds)(&it, text));
        // What finds the rest of a token may rely on its guard.
        holds != (guard.extent.is_none() && guide.guess(Side::Before))
    }

    fn guard(&self, found: Match) -> Option<&'static Guard> {
        self.syntax.hooks?.guards.get(usize::from(found.outcome.guard?))
    }

    /// The user's state once the phrases have ended that a token of this `kind` would end. So a scope
    /// is closed in time for the token after it.
    fn state_before(&self, kind: Terminal, guide: &mut dyn Guide) -> Option<UserState> {
        let mut state = self.context.user.clone()?;
        end_phrases(self.syntax, &mut state, kind, guide);
        Some(state)
    }

    #[inline(never)]
    pub(super) fn run_hooks(&mut self, kind: Terminal, text: &[u8], guide: &mut dyn Guide) {
        let (Some(hooks), Some(state)) = (self.syntax.hooks, &mut self.context.user) else {
            return;
        };
        end_phrases(self.syntax, state, kind, guide);
        if let Some(Some(hook)) = hooks.after_tokens.get(kind.index()) {
            hook(state, text);
        }
    }
}

fn end_phrases(syntax: &Syntax, state: &mut UserState, next: Terminal, guide: &mut dyn Guide) {
    let Some(Hooks { after_rules: hooks @ [_, ..], .. }) = syntax.hooks else { return };
    guide.reductions(next, &mut |rule| {
        if let Some(Some(hook)) = hooks.get(syntax.tables.left(rule).index()) {
            hook(state);
        }
    });
}

//! Tokens that depend on more than the text: on the parser, on the layout, or on the user's state.
//!
//! A [`Lexer`] stands between a scanner and a parser. The scanner finds every match at an offset, and
//! the lexer picks among them by asking a [`Guide`]. It also puts in the tokens that line breaks and
//! indentation imply. Those have empty spans, which no scanned token has.
//!
//! All that it knows between two scanned tokens is a [`Context`], so a text can be read on from there.
//! Where a fragment leaves something open, the lexer has the guide [guess](Guide::guess), and so is
//! itself deterministic. The engine runs it once for each answer.

mod choice;
mod context;
mod gap;
mod levels;
mod lines;

pub use context::{Context, ContextLog};
pub use gap::Indentation;

use crate::base::{RuleId, Terminal};
use crate::scanner::{Flaw, Scan, Scanner, Token};
use crate::tables::{Layout, LayoutRole, Syntax};
use gap::Gap;
use lines::{Implied, Lines};

/// The parser, as a lexer sees it.
pub trait Guide {
    /// Whether it can take a token of this `kind` next.
    fn admits(&mut self, kind: Terminal) -> bool;

    /// Shows `visit` the reductions that it makes before it takes such a token.
    fn reductions(&mut self, kind: Terminal, visit: &mut dyn FnMut(RuleId));

    /// Whether to suppose that the text on this `side` of a fragment overturns the likelier reading.
    fn guess(&mut self, _side: Side) -> bool {
        false
    }

    /// Whether it reads on past errors. Brackets are then given up at a line that cannot be in them.
    fn is_forgiving(&self) -> bool {
        false
    }
}

/// A part of a sentence that a fragment does not show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// What came before it.
    Before,
    /// What comes after it.
    After,
}

/// A place in a text that is read in context. Its scanner must be [deferring](Scanner::deferring).
#[derive(Clone)]
pub struct Lexer {
    syntax: &'static Syntax,
    context: Context,
    /// The token that has been scanned, and those that are implied before it.
    held: Option<(Token, Implied)>,
    /// What is wrong with the last invalid token that was scanned.
    flaw: Flaw,
    /// Whether the text may go on past its end.
    pub is_open_ended: bool,
    /// Set whenever the guide is asked which token comes.
    pub has_asked: bool,
}

impl PartialEq for Lexer {
    fn eq(&self, other: &Self) -> bool {
        (self.held, &self.context) == (other.held, &other.context)
    }
}

impl Lexer {
    /// Reads on in `context`.
    pub fn new(syntax: &'static Syntax, mut context: Context) -> Self {
        context.user = context.user.or_else(|| syntax.hooks.map(|hooks| (hooks.start)()));
        let (is_open_ended, has_asked) = (false, false);
        Self { syntax, context, held: None, flaw: Flaw::Stray, is_open_ended, has_asked }
    }

    /// Reads a text that may have been cut from the middle of another.
    pub fn in_fragment(syntax: &'static Syntax) -> Self {
        let mut lexer = Self::new(syntax, Context::default());
        lexer.forget_start();
        lexer
    }

    /// Says that the fragment begins where a line does, so that its first indentation counts.
    pub fn begin_line(&mut self) {
        self.context.lines.begins_line = self.syntax.layout.is_some();
    }

    /// Takes what is left of the text for a fragment.
    pub fn forget_start(&mut self) {
        self.context.lines = self.syntax.layout.map(Lines::unknown).unwrap_or_default();
        self.held = self.held.map(|(token, _)| (token, Implied::default()));
        // Guards are guessed at from here on, so only the extent of a token can need the state.
        let mut guards = self.syntax.hooks.iter().flat_map(|hooks| hooks.guards);
        if guards.all(|guard| guard.extent.is_none()) {
            self.context.user = None;
        }
    }

    /// What it knows. That is all of it only straight after a token that is not implied.
    pub fn context(&self) -> &Context {
        &self.context
    }

    /// What is wrong with the last token that it gave, which is invalid.
    pub fn flaw(&self) -> Flaw {
        if self.held.is_some() { Flaw::Misaligned } else { self.flaw }
    }

    /// Where the token starts that the last one, which is implied, stands before.
    pub fn upcoming(&self) -> usize {
        self.held.map_or(0, |(token, _)| token.start)
    }

    /// The same place, in a text that has lost its first `count` bytes.
    pub fn move_back(&mut self, count: usize) {
        if let Some((token, _)) = &mut self.held {
            (token.start, token.end) = (token.start - count, token.end - count);
        }
    }

    /// The next token. If the parser is to take it, [`note`](Self::note) it first.
    pub fn next(&mut self, scanner: &mut Scanner<'_>, scan: Scan, guide: &mut dyn Guide) -> Token {
        self.next_in(self.syntax, scanner, scan, guide)
    }

    /// Takes account of `token`, which the guide has yet to read, in `text`.
    #[inline(always)]
    pub fn note(&mut self, token: Token, text: &[u8], guide: &mut dyn Guide) {
        self.note_in(self.syntax, token, text, guide);
    }

    /// [`next`](Self::next) and then [`note`](Self::note), for a caller that has this lexer's `syntax` as
    /// a constant. The compiler then drops all that the grammar does not use.
    #[inline(always)]
    pub fn take_next(
        &mut self,
        syntax: &Syntax,
        scanner: &mut Scanner<'_>,
        scan: Scan,
        guide: &mut dyn Guide,
    ) -> Token {
        let token = self.next_in(syntax, scanner, scan, guide);
        self.note_in(syntax, token, scanner.text(), guide);
        token
    }

    #[inline(always)]
    fn next_in(
        &mut self,
        syntax: &Syntax,
        scanner: &mut Scanner<'_>,
        scan: Scan,
        guide: &mut dyn Guide,
    ) -> Token {
        if self.held.is_none() {
            let (from, token) = (scanner.offset(), scan(scanner));
            if self.is_plain(syntax, scanner.text(), from, token) {
                return token;
            } else if let Some(kind) = self.hold(syntax, from, token, scanner, scan, guide) {
                return Token { kind, start: from, end: from };
            }
        }
        self.release(syntax, scanner, scan, guide)
    }

    #[inline(always)]
    fn note_in(&mut self, syntax: &Syntax, token: Token, text: &[u8], guide: &mut dyn Guide) {
        if let Some(layout) = syntax.layout {
            self.context.lines.note(layout, token.kind);
        }
        if syntax.hooks.is_some() {
            self.run_hooks(token.kind, &text[token.start..token.end], guide);
        }
    }

    /// Whether it is quick to see that `token` stands as the scanner gave it, with none implied in the gap
    /// that begins at `from`. Most gaps are empty or one space, and which of the two is hard to predict.
    #[inline(always)]
    fn is_plain(&self, syntax: &Syntax, text: &[u8], from: usize, token: Token) -> bool {
        token.kind < Terminal::UNDECIDED
            && syntax.layout.is_none_or(|layout| {
                token.start <= from + 1
                    && text.get(from).is_some_and(|&byte| byte != b'\n')
                    && token.kind != Terminal::END
                    && self.context.lines.has_begun()
                    && !layout.has(token.kind, LayoutRole::StandsForBreak)
            })
    }

    /// Holds `token` back behind what the gap before it implies. Gives the first of that if it is a
    /// line end, which stands where the gap begins.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn hold(
        &mut self,
        syntax: &Syntax,
        from: usize,
        mut token: Token,
        scanner: &mut Scanner<'_>,
        scan: Scan,
        guide: &mut dyn Guide,
    ) -> Option<Terminal> {
        let (mut line_end, mut implied) = (None, Implied::default());
        if let Some(layout) = syntax.layout {
            if token.kind == Terminal::UNDECIDED {
                token = just_passed(self.pass_chosen_skips(scanner, scan, guide), scanner);
            }
            (line_end, implied) = self.cross(layout, from, token, scanner, guide);
        }
        self.held = Some((token, implied));
        if token.kind == Terminal::INVALID {
            self.flaw = scanner.flaw();
        }
        line_end
    }

    /// Gives the next of the tokens that are held.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn release(
        &mut self,
        syntax: &Syntax,
        scanner: &mut Scanner<'_>,
        scan: Scan,
        guide: &mut dyn Guide,
    ) -> Token {
        let Some((token, implied)) = &mut self.held else { return Token::default() };
        let Token { kind, start, end } = *token;
        if let Some(kind) = syntax.layout.and_then(|layout| implied.next(layout, guide)) {
            return Token { kind, start, end: start };
        }
        self.held = None;
        match kind {
            Terminal::UNDECIDED => just_passed(self.decide(scanner, scan, guide), scanner),
            _ => Token { kind, start, end },
        }
    }

    /// What the gap from the offset `from` to `next` implies: perhaps a line end, and then the rest.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn cross(
        &mut self,
        layout: &Layout,
        from: usize,
        next: Token,
        scanner: &mut Scanner<'_>,
        guide: &mut dyn Guide,
    ) -> (Option<Terminal>, Implied) {
        let is_end = next.kind == Terminal::END;
        let is_soft = is_end && self.is_open_ended;
        let gap = Gap { scanner, bytes: from..next.start, continuation: layout.continuation };
        let mut line = match gap.new_line(self.context.lines.is_at_start()) {
            _ if is_end && !is_soft => Some(Indentation::default()),
            line => line,
        };
        if let Some(indentation) = line
            && self.context.lines.is_in_brackets(guide)
            && (is_soft || !self.gives_up_brackets(layout, indentation, next.kind, scanner, guide))
        {
            line = None;
        }
        let ends_line = |&line_end: &Terminal| match line {
            Some(_) if self.context.lines.must_end() => true,
            _ if is_soft || !self.context.lines.has_begun() => false,
            _ => self.is_implied(layout, line_end, line.is_some(), next.kind, scanner, guide),
        };
        let line_end = layout.line_end.filter(ends_line);
        let implied = match line.filter(|_| layout.indent.is_some()) {
            Some(indentation) => self.context.lines.indent_to(indentation, is_soft, guide),
            None => Implied::default(),
        };
        (line_end, implied)
    }

    /// Whether `line_end` stands before `next` by the rules that ask the parser.
    fn is_implied(
        &mut self,
        layout: &Layout,
        line_end: Terminal,
        has_break: bool,
        next: Terminal,
        scanner: &mut Scanner<'_>,
        guide: &mut dyn Guide,
    ) -> bool {
        let kind = self.kind_of(next, scanner, guide);
        let is_wanted = has_break && layout.has(kind, LayoutRole::BeginsLine);
        let may_be_needed =
            has_break && layout.ends_if_needed || layout.has(kind, LayoutRole::StandsForBreak);
        self.has_asked |= is_wanted || may_be_needed;
        if is_wanted {
            guide.admits(line_end) && !guide.guess(Side::Before)
        } else {
            may_be_needed
                && guide.admits(line_end)
                && (!guide.admits(kind) || guide.guess(Side::Before))
        }
    }

    /// Takes the open brackets for closed, if the guide forgives and the line of `next` can neither be
    /// in them nor looks it. The line end that follows is as wrong as `next` would be.
    fn gives_up_brackets(
        &mut self,
        layout: &Layout,
        indentation: Indentation,
        next: Terminal,
        scanner: &mut Scanner<'_>,
        guide: &mut dyn Guide,
    ) -> bool {
        if next != Terminal::END {
            if !guide.is_forgiving() || self.context.lines.is_indented(indentation) {
                return false;
            }
            let kind = self.kind_of(next, scanner, guide);
            let is_refused = |kind| kind != Terminal::INVALID && !guide.admits(kind);
            if layout.has(kind, LayoutRole::Closes)
                || ![kind].into_iter().chain(layout.line_end).all(is_refused)
            {
                return false;
            }
        }
        self.has_asked = true;
        self.context.lines.close_brackets();
        true
    }
}

/// The token that `scanner` has just passed. Calls give only its kind and its start, which fit in
/// registers: one token that is returned in memory would put all the others there too.
#[inline(always)]
fn just_passed((kind, start): (Terminal, usize), scanner: &Scanner<'_>) -> Token {
    Token { kind, start, end: scanner.offset() }
}

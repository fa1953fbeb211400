//! Reads an input with repairs made, where tokens depend on their context.
//!
//! An edit can then change tokens that it does not touch, as a closing bracket brings back the line ends
//! after it. So the repaired text is written out, as far as it is needed, and read like any other. Each
//! token is then traced back to the input, or to the edit that it comes from.

use alloc::borrow::Cow;

use super::Original;
use crate::base::Terminal;
use crate::engine::{GuidedLexer, Shadow};
use crate::lexer::{Context, Guide, Indentation, Lexer};
use crate::protocol::Checkpoint;
use crate::recovery::report::{Edit, Edits};
use crate::scanner::{Flaw, Modes, Scan, Scanner, Token};
use crate::tables::{Shape, Symbol};

/// How many bytes of the input are written out at first. Whenever more are needed, they are doubled.
const FIRST_WINDOW: usize = 256;

/// A place in the repaired text.
#[derive(Clone)]
pub struct InContext<'a> {
    original: &'a Original<'a>,
    scan: Scan,
    /// The repaired text for the bytes of the input from `base` to `limit`, and all its edits.
    window: Cow<'a, [u8]>,
    base: usize,
    limit: usize,
    edits: Edits<'a>,
    /// What must be added to an offset in the input, past the edits so far, to get that in the window.
    shift: usize,
    /// It has no text, since it would borrow the window. `None` until the first token.
    scanner: Option<Scanner<'static>>,
    is_start: bool,
    guided: GuidedLexer,
    /// A token of the window that has been found, and not yet taken.
    peeked: Option<Token>,
    /// Where the last token or edit ends in the input.
    end: usize,
    /// The state after the last token that was not implied.
    pub modes: Modes,
    pub context: Context,
    /// The tokens so far depend on no byte of the input from this offset on.
    pub reach: usize,
    /// What is wrong with the last token, if it is invalid.
    pub flaw: Flaw,
    /// Whether the text of each edit so far has been read as the token that it puts in.
    pub is_faithful: bool,
    /// Whether the parser was asked about the last token.
    pub is_asked: bool,
}

impl<'a> InContext<'a> {
    /// Reads on from `checkpoint`, after which `edits` are made.
    pub fn new(
        original: &'a Original<'a>,
        scan: Scan,
        Checkpoint { offset, index, modes }: Checkpoint,
        (context, mut shadow): (Context, Shadow),
        edits: Edits<'a>,
    ) -> Self {
        shadow.is_forgiving = true;
        let lexer = Lexer::new(original.syntax, context);
        let mut reader = Self {
            original,
            scan,
            window: Cow::Borrowed(&[]),
            base: offset,
            limit: offset,
            edits,
            shift: offset.wrapping_neg(),
            scanner: None,
            is_start: index == 0,
            context: lexer.context().clone(),
            guided: GuidedLexer { lexer, shadow },
            peeked: None,
            end: offset,
            modes,
            reach: offset,
            flaw: Flaw::Stray,
            is_faithful: true,
            is_asked: false,
        };
        reader.widen();
        reader
    }

    pub fn shadow(&self) -> &Shadow {
        &self.guided.shadow
    }

    /// The next token as it was written, unless `edit` comes first.
    pub fn next_before(&mut self, edit: Option<&Edit>) -> Option<Token> {
        let token = self.peek();
        if edit.is_some_and(|edit| self.comes_first(edit, token)) {
            return None;
        }
        self.take(token);
        let limit = edit.map_or(usize::MAX, |edit| edit.bytes.start);
        let in_input = |offset: usize| (offset.wrapping_sub(self.shift) as isize).max(0) as usize;
        let [start, end] = [token.start, token.end].map(|it| in_input(it).min(limit).max(self.end));
        self.is_faithful &= end - start == token.end - token.start;
        self.end = end;
        Some(Token { start, end, ..token })
    }

    /// Reads the text of `edit`. Gives the kind of its token, or [`Terminal::END`] if it has none.
    pub fn pass(&mut self, edit: &Edit) -> Terminal {
        let start = edit.bytes.start.wrapping_add(self.shift) + edit.part(0).len();
        let end = start + edit.part(1).len();
        let put = match edit.change.put() {
            Some(put) if start < end => {
                self.is_faithful &= self.read_as(put, start, end);
                put
            }
            // A hole with no text marks what is deleted.
            Some(hole) if self.is_hole(hole) => {
                self.is_faithful &= self.guided.shadow.admits(hole);
                self.guided.shadow.read(hole);
                hole
            }
            _ => Terminal::END,
        };
        self.shift = (end + edit.part(2).len()).wrapping_sub(edit.bytes.end);
        (self.end, self.is_asked) = (edit.bytes.end, false);
        put
    }

    /// Takes the tokens in the window from `start` to `end`, and says whether they make one `kind`.
    fn read_as(&mut self, kind: Terminal, start: usize, end: usize) -> bool {
        let syntax = self.original.syntax;
        let rule = syntax.hole_rule(kind).map(Symbol::Nonterminal);
        let phrase = rule.and_then(|rule| syntax.cheapest_phrase(rule));
        let (mut wanted, mut offset) =
            (phrase.as_deref().unwrap_or(core::slice::from_ref(&kind)), start);
        let mut is_right = self.peek().start == start;
        while offset < end || !wanted.is_empty() {
            let token = self.peek();
            let is_wanted = wanted.split_off_first() == Some(&token.kind);
            // The phrase of a hole may end with tokens that the text after it implies.
            if token.kind == Terminal::END || token.end > end && !(token.is_implied() && is_wanted)
            {
                return false;
            }
            self.take(token);
            (is_right, offset) = (is_right && is_wanted, token.end);
        }
        is_right
    }

    /// Whether `edit` stands before `token` of the window.
    fn comes_first(&self, edit: &Edit, token: Token) -> bool {
        let start = edit.bytes.start.wrapping_add(self.shift);
        if !token.is_implied() {
            return token.end > start || token.kind == Terminal::END;
        } else if start > self.guided.lexer.upcoming() {
            return false;
        }
        let layout = self.original.syntax.layout;
        let is_line_end = layout.is_some_and(|layout| layout.line_end == Some(token.kind));
        let is_dedent =
            layout.and_then(|layout| layout.indent).is_some_and(|it| it[1] == token.kind);
        match edit.change.put() {
            // A marker belongs to the line or the block that it is written in.
            Some(hole) if self.is_hole(hole) && edit.part(1).is_empty() => match is_line_end {
                true => !self.window[token.start.min(start)..start].contains(&b'\n'),
                false => {
                    let text = self.original.text.unwrap_or_default();
                    is_dedent
                        && Indentation::at(text, edit.bytes.start).columns
                            > Indentation::at(&self.window, token.start).columns
                }
            },
            Some(_) if !edit.part(1).is_empty() => false,
            _ => !is_line_end,
        }
    }

    fn is_hole(&self, kind: Terminal) -> bool {
        self.original.syntax.terminal(kind).shape == Shape::Hole
    }

    fn peek(&mut self) -> Token {
        while self.peeked.is_none() {
            let is_whole = self.limit == self.original.text.unwrap_or_default().len();
            let before = (!is_whole).then(|| self.guided.lexer.clone());
            let place = self.scanner.as_ref().map(|it| (it.offset(), it.modes().clone()));
            let mut scanner = match self.scanner.take() {
                Some(scanner) => scanner.attach(&self.window),
                None => {
                    let resumed = (!self.is_start).then_some((0, &self.modes));
                    self.original.scanner(&self.window, resumed).deferring(false)
                }
            };
            let GuidedLexer { lexer, shadow } = &mut self.guided;
            let token = lexer.next(&mut scanner, self.scan, shadow);
            let Some(before) = before.filter(|_| scanner.reach() > self.window.len()) else {
                (self.peeked, self.scanner) = (Some(token), Some(scanner.attach(&[])));
                break;
            };
            self.guided.lexer = before;
            self.widen();
            self.scanner = place.map(|(offset, modes)| {
                self.original
                    .scanner(&self.window, Some((offset, &modes)))
                    .deferring(false)
                    .attach(&[])
            });
        }
        self.peeked.unwrap_or_default()
    }

    fn take(&mut self, token: Token) {
        self.peeked = None;
        self.guided.take(token, &self.window);
        let lexer = &mut self.guided.lexer;
        self.is_asked = core::mem::take(&mut lexer.has_asked);
        self.flaw = lexer.flaw();
        if let Some(scanner) = self.scanner.as_ref().filter(|_| !token.is_implied()) {
            (self.modes, self.context) = (scanner.modes().clone(), lexer.context().clone());
            let end = token.end.wrapping_sub(self.shift).min(self.limit);
            self.reach = self.reach.max(end + scanner.reach().saturating_sub(token.end));
        }
    }

    fn widen(&mut self) {
        let text = self.original.text.unwrap_or_default();
        if self.edits.peek().is_none() {
            (self.window, self.limit) = (text[self.base..].into(), text.len());
            return;
        }
        self.limit = text.len().min(self.limit + FIRST_WINDOW.max(self.limit - self.base));
        let window = self.window.to_mut();
        window.clear();
        let pieces = self.edits.clone().pieces(&text[..self.limit], self.base);
        pieces.for_each(|piece| window.extend_from_slice(piece));
    }
}

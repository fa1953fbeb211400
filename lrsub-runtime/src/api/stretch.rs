//! The shortest stretch of an input that ends at an error, and is wrong in any context.
//!
//! The text from one error to the next is wrong by itself. So each error of a text notes the place in
//! front of the one before it, and the stretches of all take one more reading of the text.

use core::borrow::BorrowMut;
#[cfg(feature = "alloc")]
use core::iter;
use core::ops::Range;

use super::{Anchor, Input, Parser};
use crate::base::{Buffer, Storage, Terminal};
use crate::engine::substring::shortest_wrong;
use crate::engine::{Engine, Language, Pass};
use crate::error::{Error, ErrorKind};
use crate::protocol::{KindSource, Lexemes};
use crate::scanner::Token;
#[cfg(feature = "alloc")]
use crate::{
    base::{AsText, Text},
    engine::{Ends, TextSource},
    protocol::{Place, Source},
    tables::Syntax,
};

/// See [`Grammar::wrong_stretch`](super::Grammar::wrong_stretch).
pub(super) fn wrong_stretch<'input, G: Language, S: Storage, E>(
    parser: &mut Parser<G, S>,
    input: impl Input<'input, G>,
    error: &Error<E>,
) -> Option<Range<usize>> {
    let source = input.open(parser.syntax(), true);
    #[cfg(feature = "alloc")]
    let mut source = source;
    #[cfg(feature = "alloc")]
    if let (Some(text), Some(origin)) = (scanned_text(&mut source), error.origin(parser.syntax())) {
        let source = TextSource::<G>::resume(parser.syntax(), text, origin);
        // The readings of a fragment may count implied tokens otherwise, so this goes by offsets.
        let is_last =
            |_, token: Token| token.end > error.span().start || token.kind == Terminal::END;
        return stretch_to(parser, source, is_last);
    }
    stretch_to(parser, source, |index, _| index == error.token_index())
}

/// The shortest wrong stretch of `source` that ends with the first token that `is_last`, given its index.
fn stretch_to<'input, G: Language, S: Storage>(
    parser: &mut Parser<G, S>,
    mut source: impl Lexemes<'input>,
    is_last: impl Fn(usize, Token) -> bool,
) -> Option<Range<usize>> {
    let mut tokens = S::Tokens::default();
    for index in 0.. {
        let token = source.next_token();
        if tokens.try_push(token).is_err() {
            // The stretch is seldom long, so a full buffer keeps the latest tokens.
            *tokens.first_mut()? = token;
            tokens.rotate_left(1);
        }
        if is_last(index, token) {
            break;
        }
    }
    let last = tokens.len().checked_sub(1)?;
    #[cfg(feature = "alloc")]
    if source.scanner_for_readings().is_some() {
        // Other readings must be wrong too, so it is the text that is checked. An implied token is
        // only there with the one after it.
        let mut end = tokens[last];
        while end.is_implied() {
            end = source.next_token();
        }
        let (text, must_end) = (source.text()?, end.kind == Terminal::END);
        let start = shortest_wrong(last, 0, usize::MAX, |start| {
            let part = text[tokens[start].start..end.end].as_text();
            let mut pass = Pass::new(TextSource::<G>::new(parser.syntax(), part, false));
            Ok::<_, ()>(pass.fragment(&mut parser.engine, Ends { start: None, must_end }).is_err())
        });
        return Some(tokens[start.ok()??].start..end.end);
    }
    let (body, anchor) = match tokens.iter().position(|token| token.kind == Terminal::END) {
        Some(end) => (&tokens[..end], Anchor::End),
        None => (&tokens[..], Anchor::Neither),
    };
    let start = shortest_wrong(last, 0, usize::MAX, |start| {
        let tokens = body.get(start..).unwrap_or_default();
        match parser.check_anchored(KindSource { tokens, text: None, end: 0 }, anchor) {
            Err(error) if error.kind() == ErrorKind::Capacity => Err(()),
            verdict => Ok(verdict.is_err()),
        }
    });
    Some(tokens[start.ok()??].start..tokens[last].end)
}

/// The errors of `pass`, each with its origin.
#[inline]
pub(super) fn errors<'input, G: Language, S: Storage, I: Lexemes<'input>>(
    #[cfg_attr(not(feature = "alloc"), expect(unused_mut, reason = "errors have no origins"))]
    mut pass: Pass<'input, I>,
    engine: impl BorrowMut<Engine<G, S>>,
) -> impl Iterator<Item = Error> {
    #[cfg(feature = "alloc")]
    {
        let (syntax, text) = (engine.borrow().syntax(), scanned_text(&mut pass.source));
        let (mut trail, mut previous) = (None, None);
        pass.errors(engine).map(move |mut error| {
            if let (Some(text), Some(previous)) = (text, previous.replace(error.span().end)) {
                let trail = trail.get_or_insert_with(|| Trail::<G>::new(syntax, text));
                trail.pass(previous).into_iter().for_each(|place| error.set_origin(place));
            }
            error
        })
    }
    #[cfg(not(feature = "alloc"))]
    pass.errors(engine)
}

/// The text of `source`, if its tokens are scanned from that.
#[cfg(feature = "alloc")]
fn scanned_text<'input, I: Lexemes<'input>>(source: &mut I) -> Option<Text<'input>> {
    I::IS_SCANNED.then(|| source.lexeme(Token::default()).text)
}

/// A second reading of a text, which stays one error behind. A driver's own may have read ahead.
#[cfg(feature = "alloc")]
struct Trail<'input, G> {
    source: TextSource<'input, G>,
    /// Where the last token ends that it has read.
    end: usize,
    /// The place in front of that token, unless it is the first.
    place: Option<Place>,
}

#[cfg(feature = "alloc")]
impl<'input, G: Language> Trail<'input, G> {
    fn new(syntax: &'static Syntax, text: Text<'input>) -> Self {
        Self { source: TextSource::new(syntax, text, true), end: 0, place: None }
    }

    /// Reads on to the token that reaches `offset`, and gives the place in front of it.
    fn pass(&mut self, offset: usize) -> Option<Place> {
        while self.end < offset {
            self.place = (self.end > 0).then(|| self.source.place());
            let token =
                iter::repeat_with(|| self.source.next_token()).find(|it| !it.is_implied())?;
            self.end = if token.kind == Terminal::END { usize::MAX } else { token.end };
        }
        self.place.clone()
    }
}

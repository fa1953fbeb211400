//! One pass over an input, by the driver that its tables call for.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::borrow::BorrowMut;
use core::marker::PhantomData;

use super::{Driver, Ends, Engine, Language, Recognizer, lr, substring};
#[cfg(feature = "alloc")]
use super::{Ending, Readings, Refusal, generalized, lookahead::Window};
use crate::base::{Storage, TerminalSet};
use crate::error::{Error, ErrorKind, Locator};
use crate::protocol::{Cause, Failure, Lexeme, Lexemes, NoActions, Sink};

/// An input, and how far it has been read.
pub struct Pass<'input, I: Lexemes<'input>> {
    pub(crate) source: I,
    locator: Locator,
    /// The number of the next token of a fragment.
    index: usize,
    #[cfg(feature = "alloc")]
    window: Window<'input, I::Token>,
    input: PhantomData<&'input ()>,
}

impl<'input, I: Lexemes<'input>> Pass<'input, I> {
    /// At the start of `source`.
    #[inline]
    pub fn new(source: I) -> Self {
        Self {
            source,
            locator: Locator::default(),
            index: 0,
            #[cfg(feature = "alloc")]
            window: Window::default(),
            input: PhantomData,
        }
    }

    /// Reads the whole input as a sentence.
    #[inline(never)]
    pub fn sentence<G: Language, S: Storage, K: Sink<Lexeme<'input, I::Token>>>(
        &mut self,
        engine: &mut Engine<G, S>,
        sink: &mut K,
    ) -> Result<(), Error<K::Error>> {
        let (syntax, limit, source) = (engine.syntax(), engine.depth_limit, &mut self.source);
        let forest = &mut engine.stacks.forest;
        match Driver::of(&syntax.tables) {
            Driver::Lr => {
                lr::parse::<G, _, _, _>(engine.language, forest.start_sentence(limit), source, sink)
                    .map_err(|failure| Error::new(syntax, failure, source, &mut self.locator))
            }
            #[cfg(feature = "alloc")]
            Driver::Lookahead => self.window.run::<G, _, _>(
                engine.language,
                forest,
                Ends::sentence(limit),
                source,
                sink,
                &mut self.locator,
            ),
            #[cfg(feature = "alloc")]
            Driver::Generalized if K::LISTENS => {
                generalized::parse::<G, _, _>(engine.language, limit, source, sink, None)
            }
            #[cfg(feature = "alloc")]
            Driver::Generalized => {
                self.fragment(engine, Ends::sentence(limit)).map_err(Error::widen)
            }
        }
    }

    /// Like [`sentence`](Self::sentence), but an ambiguous input is no error: `sink` hears one
    /// derivation. Gives the phrases of it that have another, in the order of the input.
    #[cfg(feature = "alloc")]
    pub fn any_sentence<G: Language, S: Storage, K: Sink<Lexeme<'input, I::Token>>>(
        &mut self,
        engine: &mut Engine<G, S>,
        sink: &mut K,
    ) -> Result<Vec<Error>, Error<K::Error>> {
        let (syntax, limit, mut found) = (engine.syntax(), engine.depth_limit, Vec::new());
        match Driver::of(&syntax.tables) {
            Driver::Generalized => {
                let (language, source) = (engine.language, &mut self.source);
                generalized::parse::<G, _, _>(language, limit, source, sink, Some(&mut found))?;
            }
            Driver::Lr | Driver::Lookahead => self.sentence(engine, sink)?,
        }
        Ok(found)
    }

    /// Reads the rest of the input as a part of a sentence.
    #[inline(never)]
    pub fn fragment<G: Language, S: Storage>(
        &mut self,
        engine: &mut Engine<G, S>,
        ends: Ends,
    ) -> Result<(), Error> {
        #[cfg(feature = "alloc")]
        if let Some(readings) = self.readings(engine, ends, false) {
            return readings.map(drop);
        }
        let (syntax, source, stacks) = (engine.syntax(), &mut self.source, &mut engine.stacks);
        let (tables, index) = (&syntax.tables, self.index);
        stacks.restart(tables, ends.start);
        match Driver::of(tables) {
            Driver::Lr => {
                substring::check::<G, _>(engine.language, &mut stacks.forest, source, index, ends)
            }
            #[cfg(feature = "alloc")]
            Driver::Lookahead => {
                let (forest, locator) = (&mut stacks.forest, &mut self.locator);
                return self.window.run::<G, _, _>(
                    engine.language,
                    forest,
                    ends,
                    source,
                    &mut NoActions,
                    locator,
                );
            }
            #[cfg(feature = "alloc")]
            Driver::Generalized => {
                let stacks = stacks.hybrid.get_mut();
                stacks.map_or(Ok(()), |it| {
                    generalized::check::<G>(engine.language, it, source, index, ends)
                })
            }
        }
        .map_err(|failure| Error::new(syntax, failure, source, &mut self.locator))
    }

    /// Follows every reading of the input, if it is a text that can have several.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub fn readings<G: Language, S: Storage>(
        &mut self,
        engine: &Engine<G, S>,
        ends: Ends,
        keeps_tokens: bool,
    ) -> Option<Result<Readings, Error>> {
        let (syntax, scanner) = (engine.syntax(), self.source.scanner_for_readings()?);
        let mut readings = Readings::new(syntax, G::next_token, ends.start, keeps_tokens);
        let outcome =
            readings.read(scanner, if ends.must_end { Ending::Closed } else { Ending::Open });
        Some(outcome.map(|()| readings).map_err(|refusal| self.error(syntax, refusal)))
    }

    #[cfg(feature = "alloc")]
    fn error(
        &mut self,
        syntax: &'static crate::tables::Syntax,
        (failure, invalid): Refusal,
    ) -> Error {
        Error::in_text(syntax, failure, self.source.text(), invalid, &mut self.locator)
    }

    /// Reads the input as a [`fragment`](Self::fragment), and gives the terminals that can follow.
    pub fn expected<G: Language, S: Storage>(
        &mut self,
        engine: &mut Engine<G, S>,
        ends: Ends,
    ) -> Result<TerminalSet, Error> {
        #[cfg(feature = "alloc")]
        if let Some(readings) = self.readings(engine, Ends { must_end: false, ..ends }, false) {
            if ends.must_end {
                self.fragment(engine, ends)?;
            }
            return readings?.expected().map_err(|refusal| self.error(engine.syntax(), refusal));
        }
        self.fragment(engine, ends)?;
        let (syntax, source) = (engine.syntax(), &mut self.source);
        engine.stacks.expected(&syntax.tables).map_err(|limit| {
            let failure =
                Failure { token: source.next_token(), index: 0, cause: Cause::Limit(limit) };
            Error::new(syntax, failure, source, &mut self.locator)
        })
    }

    /// Richter's non-correcting recovery: after an error, the token is dropped and what follows is read
    /// as the end of some sentence. No guess is made, so every error is a real one.
    pub fn errors<G: Language, S: Storage>(
        mut self,
        mut engine: impl BorrowMut<Engine<G, S>>,
    ) -> impl Iterator<Item = Error> {
        let mut is_done = false;
        #[cfg(feature = "alloc")]
        let mut readings: Option<Readings> = None;
        core::iter::from_fn(move || {
            let outcome = match self.index {
                _ if is_done => return None,
                #[cfg(feature = "alloc")]
                _ if let Some(scanner) = self.source.scanner_for_readings() => {
                    let engine = engine.borrow_mut();
                    let (syntax, start) = (engine.syntax(), Some(engine.depth_limit));
                    readings.iter_mut().for_each(Readings::start_over);
                    let readings = readings
                        .get_or_insert_with(|| Readings::new(syntax, G::next_token, start, false));
                    readings.read(scanner, Ending::Closed).map_err(|it| self.error(syntax, it))
                }
                0 => self.sentence(engine.borrow_mut(), &mut NoActions),
                _ => self.fragment(engine.borrow_mut(), Ends { start: None, must_end: true }),
            };
            let error = outcome.err();
            self.index = error.as_ref().map_or(0, |error| error.token_index() + 1);
            let kind = error.as_ref().map(Error::kind);
            is_done = !matches!(kind, Some(ErrorKind::UnexpectedToken | ErrorKind::InvalidText));
            error
        })
    }
}

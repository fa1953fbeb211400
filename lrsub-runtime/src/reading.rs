//! One pass over an input, by the driver that its tables call for.

use core::borrow::BorrowMut;
use core::convert::Infallible;
use core::marker::PhantomData;

use crate::actions::Lexeme;
use crate::error::{Error, ErrorKind, Locator};
#[cfg(feature = "alloc")]
use crate::generalized;
use crate::input::Lexemes;
use crate::language::Language;
#[cfg(feature = "alloc")]
use crate::lookahead::{Ends, Window};
use crate::lr::{self, NoActions, Sink};
use crate::storage::Storage;
use crate::substring::{self, Forest};

/// An input of the language `G`, and how far it has been read.
pub struct Reading<'input, G: Language, I: Lexemes<'input>> {
    language: G::Handle,
    source: I,
    locator: Locator,
    /// The number of the token after the last error.
    index: usize,
    #[cfg(feature = "alloc")]
    window: Window<'input, I::Token>,
    input: PhantomData<&'input ()>,
}

impl<'input, G: Language, I: Lexemes<'input>> Reading<'input, G, I> {
    #[inline]
    pub fn new(language: G::Handle, source: I) -> Self {
        Self {
            language,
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
    pub fn sentence<S: Storage, K: Sink<Lexeme<'input, I::Token>>>(
        &mut self,
        forest: &mut Forest<S>,
        depth_limit: usize,
        sink: &mut K,
    ) -> Result<(), Error<K::Error>> {
        let (syntax, source) = (G::syntax(self.language), &mut self.source);
        #[cfg(feature = "alloc")]
        if syntax.tables.generalized {
            if K::LISTENS {
                return generalized::parse(syntax, depth_limit, source, sink, None);
            }
            let ends = Ends { start: Some(depth_limit), must_end: true };
            return generalized::check(syntax, ends, source, 0)
                .map_err(|failure| Error::new(syntax, failure, source, &mut self.locator));
        } else if syntax.tables.lookahead > 1 {
            let ends = Ends { start: Some(depth_limit), must_end: true };
            return self.window.run(syntax, forest, ends, source, sink, &mut self.locator);
        }
        lr::parse::<G, _, _, _>(self.language, forest.start_sentence(depth_limit), source, sink)
            .map_err(|failure| Error::new(syntax, failure, source, &mut self.locator))
    }

    /// Reads the rest of the input as a part of a sentence. With `start`, which is the depth limit, the
    /// sentence must start here, and with `must_end` it must end where the input does.
    #[inline(never)]
    pub fn fragment<S: Storage>(
        &mut self,
        forest: &mut Forest<S>,
        start: Option<usize>,
        must_end: bool,
    ) -> Result<(), Error> {
        let (syntax, source) = (G::syntax(self.language), &mut self.source);
        #[cfg(feature = "alloc")]
        if syntax.tables.generalized {
            return generalized::check(syntax, Ends { start, must_end }, source, self.index)
                .map_err(|failure| Error::new(syntax, failure, source, &mut self.locator));
        } else if syntax.tables.lookahead > 1 {
            let ends = Ends { start, must_end };
            return self.window.run(
                syntax,
                forest,
                ends,
                source,
                &mut NoActions,
                &mut self.locator,
            );
        }
        match start {
            Some(depth_limit) => _ = forest.start_sentence(depth_limit),
            None => forest.start_anywhere(),
        }
        substring::check::<G, _>(self.language, forest, source, self.index, must_end)
            .map_err(|failure| Error::new(syntax, failure, source, &mut self.locator))
    }

    /// Richter's non-correcting recovery: after an error, the token is dropped and what follows is read
    /// as the end of some sentence. No guess is made, so every error is a real one.
    pub fn errors<S: Storage>(
        mut self,
        mut forest: impl BorrowMut<Forest<S>>,
        depth_limit: usize,
    ) -> impl Iterator<Item = Error<Infallible>> {
        let mut is_done = false;
        core::iter::from_fn(move || {
            let outcome = match self.index {
                _ if is_done => return None,
                0 => self.sentence(forest.borrow_mut(), depth_limit, &mut NoActions),
                _ => self.fragment(forest.borrow_mut(), None, true),
            };
            let error = outcome.err();
            self.index = error.as_ref().map_or(0, |error| error.token_index() + 1);
            let kind = error.as_ref().map(Error::kind);
            is_done = !matches!(kind, Some(ErrorKind::UnexpectedToken | ErrorKind::InvalidText));
            error
        })
    }
}

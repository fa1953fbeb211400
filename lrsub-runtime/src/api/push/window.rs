//! The text that a feed holds, and where that is in the stream.

use crate::base::{Buffer, Storage};
use crate::error::{Error, Locator};
use crate::protocol::{Failure, Invalid};
use crate::tables::Syntax;

/// The whole text of a sentence, or the end of that of a fragment.
pub struct Window<S: Storage> {
    text: S::Tokens<u8>,
    /// How many bytes came before the text.
    forgotten: usize,
    /// At the start of the text.
    origin: Locator,
    /// At or before the last error, so that a stream's errors are located in linear time.
    locator: Locator,
}

impl<S: Storage> Default for Window<S> {
    fn default() -> Self {
        let origin = Locator::default();
        Self { text: Default::default(), forgotten: 0, origin, locator: origin }
    }
}

impl<S: Storage> Window<S> {
    pub fn text(&self) -> &[u8] {
        &self.text
    }

    pub fn clear(&mut self) {
        self.text.clear();
        (self.forgotten, self.origin, self.locator) = Default::default();
    }

    /// Adds as many of `bytes` as fit, and says how many.
    pub fn store(&mut self, bytes: &[u8]) -> usize {
        bytes.iter().take_while(|&&byte| self.text.try_push(byte).is_ok()).count()
    }

    /// Drops the first `count` bytes.
    pub fn forget(&mut self, count: usize) {
        if count > 0 {
            self.origin = self.origin.after(&self.text, count);
            (self.forgotten, self.locator) = (self.forgotten.saturating_add(count), self.origin);
            self.text.copy_within(count.., 0);
            let length = self.text.len() - count;
            self.text.truncate(length);
        }
    }

    /// Describes a failure whose offsets are in the text.
    pub fn describe<E>(
        &mut self,
        syntax: &'static Syntax,
        failure: Failure<E>,
        invalid: Option<Invalid>,
        settled: usize,
    ) -> Error<E> {
        // Errors in the unsettled text come in any order, so the locator stops short of it.
        let known = failure.token.start.min(settled);
        if known < self.locator.offset() {
            self.locator = self.origin;
        }
        self.locator.locate(&self.text, known);
        Error::in_text(syntax, failure, Some(&self.text), invalid, &mut self.locator.clone())
            .moved_by(self.forgotten)
    }
}

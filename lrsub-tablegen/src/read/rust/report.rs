//! Source places, and the diagnostics gathered while reading.

use proc_macro2::{Span, TokenStream};

use super::{Failure, Interface};
use crate::diagnostic::{Diagnostic, Place};

/// A run of tokens. Stable Rust cannot join two spans, so both ends are kept.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    /// The first token.
    pub first: Span,
    /// The last token.
    pub last: Span,
}

impl Extent {
    /// All of `tokens`.
    pub fn of(tokens: &TokenStream) -> Self {
        let mut spans = tokens.clone().into_iter().map(|token| token.span());
        let first = spans.next().unwrap_or_else(Span::call_site);
        Self { first, last: spans.last().unwrap_or(first) }
    }

    pub(super) fn to(self, end: impl Into<Self>) -> Self {
        Self { first: self.first, last: end.into().last }
    }
}

impl From<Span> for Extent {
    fn from(span: Span) -> Self {
        Self { first: span, last: span }
    }
}

/// What each [`Place`] of a grammar points at.
#[derive(Debug)]
pub struct Places(Vec<Extent>);

impl Default for Places {
    fn default() -> Self {
        Self(vec![Span::call_site().into()])
    }
}

impl Places {
    /// The tokens at `place`.
    pub fn extent(&self, place: Place) -> Extent {
        self.0[place.0 as usize]
    }

    /// The bytes at `place`, in the text that was given to [`read_file`](super::read_file).
    #[cfg(feature = "workbench")]
    pub fn byte_range(&self, place: Place) -> std::ops::Range<usize> {
        let Extent { first, last } = self.extent(place);
        let start = first.byte_range().start;
        start..last.byte_range().end.max(start)
    }
}

#[derive(Default)]
pub(super) struct Report {
    pub places: Places,
    pub diagnostics: Vec<Diagnostic>,
}

impl Report {
    pub fn place(&mut self, extent: impl Into<Extent>) -> Place {
        self.places.0.push(extent.into());
        Place(self.places.0.len() as u32 - 1)
    }

    /// Makes [`Place::GRAMMAR`] point at the grammar's name.
    pub fn locate_grammar(&mut self, name: Span) {
        self.places.0[Place::GRAMMAR.0 as usize] = name.into();
    }

    pub fn error(&mut self, at: impl Into<Extent>, message: impl Into<String>) -> Draft<'_> {
        let place = self.place(at);
        self.add(Diagnostic::error(place, message))
    }

    pub fn warning(&mut self, at: impl Into<Extent>, message: impl Into<String>) -> Draft<'_> {
        let place = self.place(at);
        self.add(Diagnostic::warning(place, message))
    }

    pub fn add(&mut self, diagnostic: Diagnostic) -> Draft<'_> {
        self.diagnostics.push(diagnostic);
        Draft { index: self.diagnostics.len() - 1, report: self }
    }

    pub fn syntax_error(&mut self, error: syn::Error) {
        for error in error {
            self.error(error.span(), error.to_string());
        }
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    pub fn into_failure(mut self, interface: Option<Interface>) -> Failure {
        // What looks unused may be used by the part that is broken.
        self.diagnostics.retain(Diagnostic::is_error);
        let interface = interface.map(Box::new);
        Failure {
            diagnostics: self.diagnostics,
            places: self.places,
            interface,
            outline: Box::default(),
        }
    }
}

/// A diagnostic that is already reported, and can still be added to.
pub(super) struct Draft<'a> {
    report: &'a mut Report,
    index: usize,
}

impl Draft<'_> {
    pub fn help(self, text: impl Into<String>) -> Self {
        self.report.diagnostics[self.index].help.push(text.into());
        self
    }

    pub fn label(self, at: impl Into<Extent>, text: impl Into<String>) -> Self {
        let place = self.report.place(at);
        self.report.diagnostics[self.index].labels.push((place, text.into()));
        self
    }

    /// Suggests the one of `known` that `name` is most likely a slip for, or else gives `advice`.
    pub fn suggest<'k>(
        self,
        name: &str,
        known: impl IntoIterator<Item = &'k str>,
        advice: impl Into<String>,
    ) -> Self {
        self.help(crate::read::suggestion(name, known).unwrap_or_else(|| advice.into()))
    }
}

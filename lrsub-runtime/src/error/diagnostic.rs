//! Errors as miette shows them.

use alloc::boxed::Box;
use alloc::string::String;
use core::fmt::{Debug, Display};

use miette::{Diagnostic, LabeledSpan};

use super::{Error, ErrorKind};

/// An error borrows nothing, so add the input with `miette::Report::with_source_code`.
impl<E: Debug + Display> Diagnostic for Error<E> {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(code_and_label(self.kind()).0))
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let label = String::from(code_and_label(self.kind()).1);
        let mut span = self.span();
        // miette draws nothing past the last byte, so the label goes on that.
        if self.0.is_at_end && span.is_empty() {
            span.start = span.start.saturating_sub(1);
        }
        let span = LabeledSpan::new_primary_with_span(Some(label), span);
        Some(Box::new(core::iter::once(span)))
    }
}

fn code_and_label(kind: ErrorKind) -> (&'static str, &'static str) {
    match kind {
        ErrorKind::UnexpectedToken => ("lrsub::unexpected_token", "this cannot come here"),
        ErrorKind::UnexpectedEnd => ("lrsub::unexpected_end", "the input ends here"),
        ErrorKind::InvalidText => ("lrsub::invalid_text", "this is no token"),
        ErrorKind::InvalidValue => ("lrsub::invalid_value", "this does not convert"),
        ErrorKind::Action => ("lrsub::action", "in this"),
        ErrorKind::Ambiguous => ("lrsub::ambiguous", "this can be read in two ways"),
        ErrorKind::TooDeep => ("lrsub::too_deep", "the parser stopped here"),
        ErrorKind::Capacity => ("lrsub::capacity", "the parser stopped here"),
    }
}

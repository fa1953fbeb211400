//! Text that may be known to be UTF-8.

#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, boxed::Box, string::String, vec::Vec};
use core::ops::Range;

/// Bytes that may be known to be UTF-8.
#[derive(Clone, Copy, Debug, Default)]
pub struct Text<'t> {
    bytes: &'t [u8],
    /// `bytes` again if they are known to be UTF-8, and otherwise empty.
    checked: &'t str,
}

impl<'t> Text<'t> {
    /// All the bytes.
    #[inline(always)]
    pub fn bytes(self) -> &'t [u8] {
        self.bytes
    }

    /// A part, if it is UTF-8.
    #[inline(always)]
    pub fn str(self, range: Range<usize>) -> Option<&'t str> {
        match self.checked.get(range.clone()) {
            Some(part) => Some(part),
            None => str::from_utf8(self.bytes.get(range)?).ok(),
        }
    }

    /// Its first `end` bytes.
    pub(crate) fn up_to(self, end: usize) -> Self {
        let bytes = self.bytes.get(..end).unwrap_or(self.bytes);
        Self { bytes, checked: self.checked.get(..end).unwrap_or_default() }
    }

    /// Whether it is known to be UTF-8.
    pub(crate) fn is_checked(self) -> bool {
        self.checked.len() == self.bytes.len()
    }
}

/// Text or bytes: `str`, `[u8]`, and their owned forms. It is sealed.
///
/// No token of a `str` ends inside a character. Bytes need not be UTF-8.
pub trait AsText {
    /// The contents.
    #[doc(hidden)]
    fn as_text(&self) -> Text<'_>;

    /// Whether it is a `str`, which the contents do not tell if they are empty.
    #[doc(hidden)]
    fn is_str(&self) -> bool {
        false
    }
}

impl AsText for str {
    #[inline]
    fn as_text(&self) -> Text<'_> {
        Text { bytes: self.as_bytes(), checked: self }
    }

    fn is_str(&self) -> bool {
        true
    }
}

impl AsText for [u8] {
    #[inline]
    fn as_text(&self) -> Text<'_> {
        Text { bytes: self, checked: "" }
    }
}

impl<const LENGTH: usize> AsText for [u8; LENGTH] {
    fn as_text(&self) -> Text<'_> {
        self[..].as_text()
    }
}

impl<T: AsText + ?Sized> AsText for &T {
    fn as_text(&self) -> Text<'_> {
        T::as_text(self)
    }

    fn is_str(&self) -> bool {
        T::is_str(self)
    }
}

#[cfg(feature = "alloc")]
macro_rules! as_text_by_deref {
    ($($owner:ty),*) => {$(
        impl AsText for $owner {
            fn as_text(&self) -> Text<'_> {
                (**self).as_text()
            }

            fn is_str(&self) -> bool {
                (**self).is_str()
            }
        }
    )*};
}

#[cfg(feature = "alloc")]
as_text_by_deref!(String, Box<str>, Cow<'_, str>, Vec<u8>, Box<[u8]>, Cow<'_, [u8]>);

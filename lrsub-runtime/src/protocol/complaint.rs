//! What a lexer from outside says about text that is no token.

use crate::base::ShortText;

/// A lexer's error: its message, which may be empty, and perhaps the error itself.
#[derive(Clone, Debug, Default)]
pub struct Complaint {
    /// What messages say of the text.
    pub message: ShortText,
    /// What the user gets back.
    pub error: KeptError,
}

/// The errors themselves cannot be compared.
impl PartialEq for Complaint {
    fn eq(&self, other: &Self) -> bool {
        self.message == other.message
    }
}

impl Eq for Complaint {}

/// An error of any type, or none. It is shared, so that it need not be `Clone`. That takes a heap and
/// atomic pointers, and without them there is never one.
#[derive(Clone, Debug, Default)]
pub struct KeptError(
    #[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
    Option<alloc::sync::Arc<dyn core::any::Any + Send + Sync>>,
);

// It is never changed here, so a panic cannot leave it half changed.
impl core::panic::UnwindSafe for KeptError {}
impl core::panic::RefUnwindSafe for KeptError {}

#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
impl KeptError {
    /// Keeps `error`.
    pub fn new<E: Send + Sync + 'static>(error: E) -> Self {
        Self(Some(alloc::sync::Arc::new(error)))
    }

    /// The error, if there is one of this type.
    pub fn get<E: 'static>(&self) -> Option<&E> {
        self.0.as_deref()?.downcast_ref()
    }
}

//! A scanner state of the user's own, and the functions that read and change it.
//!
//! The drivers are the same for every grammar, so the state's type is erased here. Generated code
//! wraps each of the user's functions in one that names it again.

use alloc::boxed::Box;
use core::any::Any;
use core::fmt;
use core::panic::RefUnwindSafe;

use crate::base::{Shared, out_of_step};

/// What changes the state after a token, given its text.
pub type AfterToken = fn(&mut UserState, &[u8]);

/// Like a scanner's [`Callback`](crate::scanner::Callback), with the state.
pub type Extent = fn(&UserState, matched: &[u8], rest: &[u8]) -> Option<usize>;

/// The functions of a grammar that declares a `state`.
#[derive(Debug)]
pub struct Hooks {
    /// The state at the start of an input.
    pub start: fn() -> UserState,
    /// By the numbers that the scanner's outcomes have for them.
    pub guards: &'static [Guard],
    /// By terminal. It may end early.
    pub after_tokens: &'static [Option<AfterToken>],
    /// By nonterminal. It is empty if no rule has one.
    pub after_rules: &'static [Option<fn(&mut UserState)>],
}

/// The `if` of a pattern, with its `with`.
#[derive(Debug)]
pub struct Guard {
    /// Whether this text is a match.
    pub holds: fn(&UserState, &[u8]) -> bool,
    /// What finds the rest of the token.
    pub extent: Option<Extent>,
}

/// What a `state` must be.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a scanner's `state`",
    note = "it must own its data, and needs `#[derive(Clone, Default, PartialEq)]`"
)]
pub trait ScannerState: Any + Send + Sync + RefUnwindSafe {
    /// A clone.
    fn duplicate(&self) -> Box<dyn ScannerState>;

    /// Whether `other` has this type, and is equal.
    fn equals(&self, other: &dyn Any) -> bool;
}

#[diagnostic::do_not_recommend]
impl<T: Any + Send + Sync + RefUnwindSafe + Clone + PartialEq> ScannerState for T {
    fn duplicate(&self) -> Box<dyn ScannerState> {
        Box::new(self.clone())
    }

    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }
}

struct Erased(Box<dyn ScannerState>);

impl Clone for Erased {
    fn clone(&self) -> Self {
        Self((*self.0).duplicate())
    }
}

/// A value of the grammar's `state`. Its clones share it until one of them is changed.
#[derive(Clone)]
pub struct UserState(Shared<Erased>);

impl UserState {
    /// The default of `T`.
    pub fn new<T: ScannerState + Default>() -> Self {
        Self(Shared::new(Erased(Box::new(T::default()))))
    }

    /// The value, which was made as a `T`.
    pub fn get<T: Any>(&self) -> &T {
        (&*self.0.0 as &dyn Any).downcast_ref().unwrap_or_else(|| out_of_step())
    }

    /// Like [`get`](Self::get), to change it.
    pub fn get_mut<T: Any>(&mut self) -> &mut T {
        (&mut *self.0.make_mut().0 as &mut dyn Any).downcast_mut().unwrap_or_else(|| out_of_step())
    }
}

impl PartialEq for UserState {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(&*self.0, &*other.0) || (*self.0.0).equals(&*other.0.0)
    }
}

impl fmt::Debug for UserState {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("UserState").finish_non_exhaustive()
    }
}

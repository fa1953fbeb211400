//! Values that are cheap to clone, because the clones share their memory.

use core::ops::Deref;
use core::{fmt, iter, ptr};

#[cfg(target_has_atomic = "ptr")]
type Pointer<T> = alloc::sync::Arc<T>;
/// An `Rc` would keep trees from being `Send`, so here a clone is a copy.
#[cfg(not(target_has_atomic = "ptr"))]
type Pointer<T> = alloc::boxed::Box<T>;

/// A value that is copied only when one of its clones is changed.
#[derive(Clone)]
pub struct Shared<T> {
    pointer: Pointer<T>,
}

impl<T: Clone> Shared<T> {
    pub fn new(value: T) -> Self {
        Self { pointer: Pointer::new(value) }
    }

    /// The value, which from now on no clone shares.
    pub fn make_mut(&mut self) -> &mut T {
        #[cfg(target_has_atomic = "ptr")]
        return Pointer::make_mut(&mut self.pointer);
        #[cfg(not(target_has_atomic = "ptr"))]
        &mut self.pointer
    }

    /// The value, if no clone shares it.
    fn into_inner(self) -> Option<T> {
        #[cfg(target_has_atomic = "ptr")]
        return Pointer::into_inner(self.pointer);
        #[cfg(not(target_has_atomic = "ptr"))]
        Some(*self.pointer)
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.pointer
    }
}

/// A stack whose clones share what they have in common.
#[derive(Clone)]
pub struct Chain<T: Clone>(Option<Shared<(T, Chain<T>)>>);

impl<T: Clone> Chain<T> {
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub fn top(&self) -> Option<&T> {
        self.0.as_ref().map(|link| &link.0)
    }

    pub fn push(&mut self, value: T) {
        let below = core::mem::take(self);
        self.0 = Some(Shared::new((value, below)));
    }

    pub fn pop(&mut self) -> Option<T> {
        let (value, below) = self.0.take()?.deref().clone();
        *self = below;
        Some(value)
    }

    /// From the top down.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        iter::successors(self.0.as_deref(), |link| link.1.0.as_deref()).map(|link| &link.0)
    }
}

impl<T: Clone> Default for Chain<T> {
    fn default() -> Self {
        Self(None)
    }
}

/// A loop, since a long chain would overflow the call stack.
impl<T: Clone> Drop for Chain<T> {
    #[inline]
    fn drop(&mut self) {
        while let Some((_, mut below)) = self.0.take().and_then(Shared::into_inner) {
            self.0 = below.0.take();
        }
    }
}

impl<T: Clone + PartialEq> PartialEq for Chain<T> {
    fn eq(&self, other: &Self) -> bool {
        let (mut one, mut other) = (self.0.as_deref(), other.0.as_deref());
        loop {
            match (one, other) {
                (Some(a), Some(b)) if ptr::eq(a, b) => return true,
                (Some(a), Some(b)) if a.0 == b.0 => {
                    (one, other) = (a.1.0.as_deref(), b.1.0.as_deref())
                }
                _ => return one.is_none() && other.is_none(),
            }
        }
    }
}

impl<T: Clone + Eq> Eq for Chain<T> {}

impl<T: Clone + fmt::Debug> fmt::Debug for Chain<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.iter()).finish()
    }
}

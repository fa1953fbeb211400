//! A box for what most programs never make.

use alloc::boxed::Box;
use core::mem::ManuallyDrop;

/// An optional box that carries the function that drops it. So a program that never fills one links
/// no code to drop a `T`.
#[derive(Debug)]
pub struct RareBox<T>(Option<Filled<T>>);

#[derive(Debug)]
struct Filled<T> {
    value: ManuallyDrop<Box<T>>,
    drop: fn(Box<T>),
}

impl<T> RareBox<T> {
    pub fn new(value: T) -> Self {
        Self(Some(Filled { value: ManuallyDrop::new(Box::new(value)), drop }))
    }

    #[inline(always)]
    pub fn get(&self) -> Option<&T> {
        if let Some(filled) = &self.0 { Some(&filled.value) } else { None }
    }

    #[inline(always)]
    pub fn get_mut(&mut self) -> Option<&mut T> {
        if let Some(filled) = &mut self.0 { Some(&mut filled.value) } else { None }
    }

    pub fn get_or_insert_default(&mut self) -> &mut T
    where
        T: Default,
    {
        let new = || Filled { value: ManuallyDrop::default(), drop };
        &mut self.0.get_or_insert_with(new).value
    }
}

impl<T> Default for RareBox<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T: Clone> Clone for RareBox<T> {
    fn clone(&self) -> Self {
        self.get().cloned().map(Self::new).unwrap_or_default()
    }
}

impl<T> Drop for RareBox<T> {
    #[inline]
    fn drop(&mut self) {
        if let Some(Filled { value, drop }) = self.0.take() {
            drop(ManuallyDrop::into_inner(value));
        }
    }
}

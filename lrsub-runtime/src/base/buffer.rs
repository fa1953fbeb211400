//! Lists that grow on the heap, or that have a fixed size and can be full.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::ops::{Deref, DerefMut};

use arrayvec::ArrayVec;

/// A buffer had no room.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Full;

/// A driver has asked for a step that its tables do not allow, which no input can cause.
#[cold]
pub fn out_of_step() -> ! {
    panic!("lrsub: the values are out of step with the parser")
}

/// A list that may refuse to grow.
pub trait Buffer<T>: Default + DerefMut<Target = [T]> {
    /// Adds `value` at the end, if there is room.
    fn try_push(&mut self, value: T) -> Result<(), Full>;
    /// Takes the last value.
    fn pop(&mut self) -> Option<T>;
    /// Drops all but the first `length` values.
    fn truncate(&mut self, length: usize);

    /// Like [`Self::try_push`], for a value that has just been made and may still be in registers.
    #[inline(always)]
    fn put(&mut self, value: T) -> Result<(), Full> {
        self.try_push(value)
    }

    /// Takes the last value, which must be there.
    #[inline(always)]
    fn take_last(&mut self) -> T {
        self.pop().unwrap_or_else(|| out_of_step())
    }

    /// Drops every value.
    #[inline]
    fn clear(&mut self) {
        self.truncate(0);
    }

    /// Adds each of `values` at the end, for as long as there is room.
    fn try_extend(&mut self, values: impl IntoIterator<Item = T>) -> Result<(), Full> {
        values.into_iter().try_for_each(|value| self.try_push(value))
    }

    /// Another buffer with the same values.
    fn duplicate(&self) -> Self
    where
        T: Copy,
    {
        let mut copy = Self::default();
        // Both have one size, so what is in the one fits in the other.
        let _ = copy.try_extend(self.iter().copied());
        copy
    }
}

#[cfg(feature = "alloc")]
impl<T> Buffer<T> for Vec<T> {
    #[inline(always)]
    fn try_push(&mut self, value: T) -> Result<(), Full> {
        self.push(value);
        Ok(())
    }
    #[cfg(not(debug_assertions))]
    #[inline(always)]
    fn put(&mut self, value: T) -> Result<(), Full> {
        push_in_place(self, value);
        Ok(())
    }
    #[inline(always)]
    fn pop(&mut self) -> Option<T> {
        Vec::pop(self)
    }
    #[inline(always)]
    fn take_last(&mut self) -> T {
        // With an `Option` on the way, an enum's tag is copied apart from its body, which stalls.
        let last = self.len().checked_sub(1).unwrap_or_else(|| out_of_step());
        self.swap_remove(last)
    }
    #[inline(always)]
    fn truncate(&mut self, length: usize) {
        Vec::truncate(self, length);
    }
    fn duplicate(&self) -> Self
    where
        T: Copy,
    {
        self.clone()
    }
}

/// `Vec::push` would drop the value if it could not grow. For that the value needs an address, so it is
/// built on the call stack and copied from there, which stalls the processor. A debug build would only
/// take longer to compile this.
#[cfg(all(feature = "alloc", any(test, not(debug_assertions))))]
#[inline(always)]
fn push_in_place<T>(list: &mut Vec<T>, value: T) {
    use core::{cell::Cell, iter, mem::ManuallyDrop};
    // The cell keeps the iterator's own tag out of the value, where it would have to be tested.
    let value = Cell::new(ManuallyDrop::new(value));
    list.extend(iter::once_with(move || ManuallyDrop::into_inner(value.into_inner())));
}

impl<T, const CAPACITY: usize> Buffer<T> for ArrayVec<T, CAPACITY> {
    #[inline]
    fn try_push(&mut self, value: T) -> Result<(), Full> {
        // Its own `try_push` hands the value back, which takes a copy of it.
        if self.is_full() {
            return Err(Full);
        }
        self.push(value);
        Ok(())
    }
    #[inline]
    fn pop(&mut self) -> Option<T> {
        ArrayVec::pop(self)
    }
    #[inline]
    fn truncate(&mut self, length: usize) {
        ArrayVec::truncate(self, length);
    }
}

/// A buffer of `2 * HALF` values, which a constant parameter cannot spell for an `ArrayVec`.
pub struct Twice<T, const HALF: usize> {
    length: usize,
    values: [[T; 2]; HALF],
}

impl<T: Copy + Default, const HALF: usize> Default for Twice<T, HALF> {
    fn default() -> Self {
        Self { length: 0, values: [[T::default(); 2]; HALF] }
    }
}

impl<T, const HALF: usize> Deref for Twice<T, HALF> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        self.values.as_flattened().get(..self.length).unwrap_or_default()
    }
}

impl<T, const HALF: usize> DerefMut for Twice<T, HALF> {
    fn deref_mut(&mut self) -> &mut [T] {
        self.values.as_flattened_mut().get_mut(..self.length).unwrap_or_default()
    }
}

impl<T: Copy + Default, const HALF: usize> Buffer<T> for Twice<T, HALF> {
    fn try_push(&mut self, value: T) -> Result<(), Full> {
        *self.values.as_flattened_mut().get_mut(self.length).ok_or(Full)? = value;
        self.length += 1;
        Ok(())
    }

    fn pop(&mut self) -> Option<T> {
        let last = *self.last()?;
        self.length -= 1;
        Some(last)
    }

    fn truncate(&mut self, length: usize) {
        self.length = self.length.min(length);
    }
}

#[cfg(all(test, feature = "alloc"))]
mod tests {
    use alloc::rc::Rc;

    use super::*;

    #[test]
    fn values_pushed_in_place_are_kept_in_order_and_dropped_once() {
        let (mut list, alive) = (Vec::new(), Rc::new(()));
        (0..100).for_each(|number| push_in_place(&mut list, (number, alive.clone())));
        assert!(list.iter().map(|item| item.0).eq(0..100));
        drop(list);
        assert_eq!(Rc::strong_count(&alive), 1);
    }
}

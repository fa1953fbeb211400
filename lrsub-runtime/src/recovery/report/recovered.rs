//! The value of a repaired input, with its repairs.

use core::convert::Infallible;
use core::fmt::{self, Debug};

use super::Repairs;
use crate::base::{DefaultStorage, Storage};
use crate::error::{Error, Failures};

/// The result of [`Grammar::recover`](crate::api::Grammar::recover). `S` is the storage of the parser.
///
/// ```
/// # use lrsub::Grammar;
/// # lrsub::grammar! {
/// #     grammar Sum;
/// #     skip r"\s+";
/// #     token NUM: i64 = r"[0-9]+";
/// #     pub rule sum -> i64 { term, a:sum "+" b:term => a + b }
/// #     rule term -> i64 { NUM, "(" sum ")" }
/// # }
/// let input = "1 + (2 + 3";
/// let fixed = Sum::recover(input);
/// assert_eq!(fixed.repairs[0].message().to_string(), "missing `)` to close the `(` on line 1");
/// assert_eq!(fixed.repairs.apply(input), "1 + (2 + 3)");
/// assert_eq!(fixed.value.unwrap(), 6);
/// ```
#[must_use = "its value may be an error, and its repairs say what was wrong"]
#[non_exhaustive]
pub struct Recovered<T, E = Infallible, S: Storage = DefaultStorage> {
    /// The value of the repaired input.
    ///
    /// It is an error only for what no edit cures: the first failed action or conversion that no `!`
    /// encloses, a limit, or an input that only tokens which may not be inserted could make a sentence.
    pub value: Result<T, Error<E>>,
    /// What was wrong, in the order of the input. There are none if it was a sentence.
    pub repairs: Repairs<S>,
    /// Every failed conversion or action but the one in `value`. There are none unless the grammar has
    /// a `!`, for without one the first failure ends the parse.
    pub failures: Failures<E, S>,
    /// Whether each repair is known to be the least for its region, or after
    /// [`Parser::global`](crate::api::Parser::global), all of them for the whole input. It is false if a
    /// budget or a buffer ran out, or if a dearer repair was likelier, as a pair of brackets can be.
    pub is_least: bool,
}

impl<T, E, S: Storage> Recovered<T, E, S> {
    /// The result of `run`, which fills in the repairs and says if they are least.
    #[inline(always)]
    pub(crate) fn by(run: impl FnOnce(&mut Repairs<S>, &mut bool) -> Result<T, Error<E>>) -> Self {
        let (mut repairs, mut is_least) = (Repairs::default(), false);
        Self {
            value: run(&mut repairs, &mut is_least),
            repairs,
            failures: Failures::default(),
            is_least,
        }
    }
}

impl<T: Clone, E: Clone, S: Storage> Clone for Recovered<T, E, S> {
    fn clone(&self) -> Self {
        Self {
            value: self.value.clone(),
            repairs: self.repairs.clone(),
            failures: self.failures.clone(),
            ..*self
        }
    }
}

impl<T: Debug, E: Debug, S: Storage> Debug for Recovered<T, E, S> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Recovered");
        fields.field("value", &self.value).field("repairs", &self.repairs);
        fields.field("failures", &self.failures).field("is_least", &self.is_least).finish()
    }
}

impl<T: PartialEq, E: PartialEq, S: Storage> PartialEq for Recovered<T, E, S> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
            && self.repairs == other.repairs
            && self.failures == other.failures
            && self.is_least == other.is_least
    }
}

impl<T: Eq, E: Eq, S: Storage> Eq for Recovered<T, E, S> {}

//! What recovery tells its user.

mod build;
mod edit;
mod opener;
mod repair;

use core::convert::Infallible;
use core::ops::Deref;

pub use edit::{Edit, EditKind};
pub use repair::Repair;

use crate::error::Error;
use crate::storage::List;

/// The result of [`Grammar::recover`](crate::Grammar::recover).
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
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use = "its value may be an error, and its repairs say what was wrong"]
#[non_exhaustive]
pub struct Recovered<T, E = Infallible> {
    /// The value of the repaired input.
    ///
    /// It is an error only for what no edit cures: an action or a conversion that fails, a limit, or an
    /// input that only tokens which may not be inserted could make a sentence.
    pub value: Result<T, Error<E>>,
    /// What was wrong, in the order of the input. There are none if it was a sentence.
    pub repairs: Repairs,
    /// Whether each repair is known to be the least for its region, or after
    /// [`Parser::global`](crate::Parser::global), all of them for the whole input. It is false if a
    /// budget or a buffer ran out, and a cheaper method finished the work.
    pub is_least: bool,
}

impl<T, E> Recovered<T, E> {
    /// The result of `run`, which fills in the repairs and says if they are least.
    #[inline(always)]
    pub(crate) fn by(run: impl FnOnce(&mut Repairs, &mut bool) -> Result<T, Error<E>>) -> Self {
        let (mut repairs, mut is_least) = (Repairs::default(), false);
        Self { value: run(&mut repairs, &mut is_least), repairs, is_least }
    }
}

/// The repairs of an input. It dereferences to a slice. With no heap it holds at most 4.
#[derive(Clone, Debug, Default)]
pub struct Repairs {
    list: List<Repair, 4>,
    steps: u64,
}

impl Repairs {
    pub(super) fn clear(&mut self) {
        self.list.clear();
    }

    /// The sum of the prices of all the edits.
    pub fn cost(&self) -> usize {
        self.iter().map(Repair::cost).sum()
    }

    /// All the edits, in order. Their spans are in the original input, and do not overlap.
    pub fn edits(&self) -> impl Iterator<Item = &Edit> + Clone {
        self.iter().flat_map(Repair::edits)
    }

    /// The repaired input in pieces, for writing out with no heap or when it is not UTF-8.
    pub fn pieces<'a>(&'a self, input: &'a [u8]) -> impl Iterator<Item = &'a [u8]> {
        let mut kept_from = 0;
        self.edits().map(Some).chain([None]).flat_map(move |edit| {
            let span = edit.map_or(input.len()..input.len(), Edit::span);
            let kept = input.get(kept_from..span.start).unwrap_or_default();
            kept_from = span.end;
            core::iter::once(kept)
                .chain(edit.into_iter().flat_map(Edit::parts).map(|part| part.as_bytes()))
        })
    }

    /// The text that was recovered from, with the edits made.
    #[cfg(feature = "alloc")]
    #[must_use]
    pub fn apply(&self, input: &str) -> alloc::string::String {
        self.pieces(input.as_bytes()).map(alloc::string::String::from_utf8_lossy).collect()
    }

    /// How many steps the searches took.
    pub(crate) fn steps(&self) -> u64 {
        self.steps
    }
}

impl Deref for Repairs {
    type Target = [Repair];

    fn deref(&self) -> &[Repair] {
        &self.list
    }
}

impl<'a> IntoIterator for &'a Repairs {
    type Item = &'a Repair;
    type IntoIter = core::slice::Iter<'a, Repair>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl PartialEq for Repairs {
    fn eq(&self, other: &Self) -> bool {
        self.list == other.list
    }
}

impl Eq for Repairs {}

//! The second reading of a fed fragment that may begin with a [header](crate::api::header).

use alloc::boxed::Box;

use crate::api::header::{Join, overrules};
use crate::error::Error;

/// What stands beside the first reading of a feed `F`.
pub(super) enum Rival<F> {
    /// The first byte will tell.
    Awaited,
    None,
    Some(Box<Race<F>>),
}

pub(super) struct Race<F> {
    /// It reads the same bytes, as the start of a sentence.
    feed: F,
    /// The first error of each reading. None is reported while the other has none.
    errors: [Option<Error>; 2],
    /// Whether its error has been reported, so that it alone goes on.
    has_won: bool,
}

impl<F> Rival<F> {
    pub fn new(feed: F) -> Self {
        Self::Some(Box::new(Race { feed, errors: [None, None], has_won: false }))
    }

    /// Has it `push` the chunk that gave the first reading its `own` outcome, and gives that of both.
    pub fn push(
        &mut self,
        own: Result<(), Error>,
        push: impl FnOnce(&mut F) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let Self::Some(race) = self else { return own };
        let other = push(&mut race.feed);
        if race.has_won {
            return other;
        }
        let [first, second] = core::mem::take(&mut race.errors);
        match [first.or(own.err()), second.or(other.err())] {
            [Some(first), Some(second)] if overrules(&second, &first) => {
                race.has_won = true;
                Err(second)
            }
            [Some(first), Some(_)] => {
                *self = Self::None;
                Err(first)
            }
            errors => {
                race.errors = errors;
                Ok(())
            }
        }
    }

    /// Whether `holds` for a reading that goes on. `own` says so of the first.
    pub fn is_either(&mut self, own: bool, holds: impl FnOnce(&mut F) -> bool) -> bool {
        let Self::Some(race) = self else { return own };
        own && !race.has_won && race.errors[0].is_none()
            || race.errors[1].is_none() && holds(&mut race.feed)
    }

    /// Joins the first reading's `own` answer with what it says to the same `question`.
    pub fn answer<T>(
        &mut self,
        own: Result<T, Error>,
        question: impl FnOnce(&mut F) -> Result<T, Error>,
        join: Join<T>,
    ) -> Result<T, Error> {
        let Self::Some(race) = self else { return own };
        let (other, [first, second]) = (question(&mut race.feed), race.errors.clone());
        if race.has_won { other } else { join([first.map_or(own, Err), second.map_or(other, Err)]) }
    }
}

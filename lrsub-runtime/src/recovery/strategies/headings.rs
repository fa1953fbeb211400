//! A block whose first line is lost, where it takes several tokens to open one: `function ( )`.
//!
//! The block shows no error for many tokens after a cheaper repair, so a search would not get to this.

use alloc::vec::Vec;

use crate::base::{Full, Storage};
use crate::recovery::change::Change;
use crate::recovery::judge::Contest;
use crate::recovery::tuning::{HEADING_STEPS, MAX_HEADING};
use crate::tables::Shape;

/// Offers a keyword and brackets before the error, if that starts a line which is indented more.
pub fn propose<S: Storage>(contest: &mut Contest<'_, S>) -> Result<(), Full> {
    let (draft, error) = (contest.draft, contest.error);
    let is_settled = contest.best().is_some_and(|best| best.course.reach == draft.len());
    if is_settled || draft.entries[error].step != Some(1) {
        return Ok(());
    }
    extend(contest, &mut Vec::new(), contest.trial.steps)
}

/// Tries each token after `script`. The trial had taken `since` steps when this began.
fn extend<S: Storage>(
    contest: &mut Contest<'_, S>,
    script: &mut Vec<Change>,
    since: usize,
) -> Result<(), Full> {
    let (draft, error) = (contest.draft, contest.error);
    for (change, _) in Change::all(draft.syntax, error, draft.kind(error)) {
        let is_wanted = match change.put().filter(|_| !change.removes).map(|put| draft.shape(put)) {
            Some(Shape::Word) => true,
            Some(Shape::Opening | Shape::Closing) => !script.is_empty(),
            _ => false,
        };
        let is_paid_for = contest.trial.steps.wrapping_sub(since) < HEADING_STEPS;
        script.push(change);
        if is_wanted && is_paid_for && contest.trial.try_script(draft, script, error)?.is_none() {
            if script.len() > 1 {
                contest.offer(script, None)?;
            }
            if script.len() < MAX_HEADING {
                extend(contest, script, since)?;
            }
        }
        script.pop();
    }
    Ok(())
}

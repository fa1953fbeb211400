//! Single edits far before an error.
//!
//! A bracket that is missing or extra shows only when its partner does, perhaps at the end of the file,
//! and an edit almost anywhere between would cure it. What counts is which place the author meant. So
//! only those places are tried at which the lines stop lining up, the text looks least like the rest of
//! itself, or a name nearly spells a keyword.

use core::ops::Range;

use arrayvec::ArrayVec;

use crate::base::{Full, Storage, Terminal};
use crate::recovery::change::Change;
use crate::recovery::judge::{Contest, is_near_miss};
use crate::recovery::tuning::{FOLLOWED, MISALIGNED, MODEL_REACH, PROBE, Penalty, SUSPECTS};
use crate::tables::Shape;

/// The values with the lowest penalties so far, the lowest first.
pub struct Shortlist<T, const COUNT: usize>(ArrayVec<(Penalty, T), COUNT>);

impl<T, const COUNT: usize> Shortlist<T, COUNT> {
    pub fn new() -> Self {
        Self(ArrayVec::new())
    }

    pub fn add(&mut self, penalty: Penalty, value: T) {
        let place = self.0.partition_point(|&(other, _)| other <= penalty);
        if place < COUNT {
            self.0.truncate(COUNT - 1);
            self.0.insert(place, (penalty, value));
        }
    }

    pub fn values(self) -> impl Iterator<Item = T> {
        self.0.into_iter().map(|(_, value)| value)
    }
}

/// Offers the likeliest single edits among `tokens`.
pub fn propose<S: Storage>(contest: &mut Contest<'_, S>, tokens: Range<usize>) -> Result<(), Full> {
    let draft = contest.draft;
    let mut places = suspects(contest, tokens.clone())?;
    places.sort_unstable();
    let (mut edits, mut tried) = (Shortlist::<Change, FOLLOWED>::new(), 0);
    for suspect in places {
        // The cause of a surprise may be the token before.
        for at in suspect.saturating_sub(1).max(tried)..=suspect {
            let changes = Change::all(draft.syntax, at, draft.kind(at)).map(|(change, _)| change);
            rank_edits(contest, at, changes, &mut edits)?;
        }
        tried = suspect + 1;
    }
    rank_misspellings(contest, tokens, &mut edits)?;
    edits.values().try_for_each(|change| contest.offer(&[change], None).map(drop))
}

fn suspects<S: Storage>(
    contest: &mut Contest<'_, S>,
    tokens: Range<usize>,
) -> Result<ArrayVec<usize, { 4 * SUSPECTS + 1 }>, Full> {
    let (draft, trial) = (contest.draft, &mut *contest.trial);
    let mut misaligned = Shortlist::<[usize; 2], SUSPECTS>::new();
    let [mut outdented, mut others] = [(); 2].map(|()| Shortlist::<usize, SUSPECTS>::new());
    let mut last_misaligned = tokens.start;
    trial.seek(draft, tokens.start)?;
    for index in tokens.clone() {
        let before = trial.misaligned;
        trial.run(draft, index, &[], index + 1)?;
        if trial.misaligned > before {
            // One wrong bracket puts many lines out, and the first of them is where it is.
            let calm = index - core::mem::replace(&mut last_misaligned, index);
            misaligned.add(-(calm as Penalty), [index, trial.measured_against as usize]);
        }
        if tokens.end - index < MODEL_REACH {
            let is_outdented = draft.entries[index].step.is_some_and(|step| step < 0);
            let list = if is_outdented { &mut outdented } else { &mut others };
            list.add(-contest.model.surprise(index), index);
        }
    }
    let likely = misaligned.values().flatten().chain(outdented.values()).chain(others.values());
    // The stretch starts where it does because of its first token, so that is always a suspect.
    Ok(likely.chain([tokens.start]).collect())
}

/// Ranks the keywords that names among `tokens` nearly spell.
fn rank_misspellings<S: Storage>(
    contest: &mut Contest<'_, S>,
    tokens: Range<usize>,
    edits: &mut Shortlist<Change, FOLLOWED>,
) -> Result<(), Full> {
    let (draft, syntax) = (contest.draft, contest.draft.syntax);
    for at in
        tokens.rev().take(MODEL_REACH).filter(|&at| draft.shape(draft.kind(at)) == Shape::Value)
    {
        let text = draft.slice(draft.span(at));
        let is_meant = |&(word, regex): &(Terminal, Terminal)| {
            regex == draft.kind(at) && is_near_miss(text, syntax.terminal(word).name.as_bytes())
        };
        for &(word, _) in syntax.lexicon.shadows.iter().filter(|it| is_meant(it)) {
            let change = Change::replace(at, word);
            if change.price(syntax, draft.kind(at)) > 0
                && syntax.can_follow(draft.kind(at.wrapping_sub(1)), word) | (at == 0)
                && draft.could_fit(change)
            {
                rank_edits(contest, at, [change].into_iter(), edits)?;
            }
        }
    }
    Ok(())
}

/// Ranks those `changes` at the token `at` that parse for a while, and that leave another stack.
fn rank_edits<S: Storage>(
    contest: &mut Contest<'_, S>,
    at: usize,
    changes: impl Iterator<Item = Change>,
    edits: &mut Shortlist<Change, FOLLOWED>,
) -> Result<(), Full> {
    let (draft, end) = (contest.draft, contest.error.min(at + 1 + PROBE));
    if draft.is_locked(at) || contest.trial.seek(draft, at)?.is_some() {
        return Ok(());
    }
    contest.trial.run(draft, at, &[], end)?;
    let (unedited, misaligned) = (contest.trial.fingerprint(), contest.trial.misaligned as Penalty);
    for change in changes {
        if draft.could_fit(change)
            && contest.trial.try_script(draft, &[change], end)?.is_none()
            && contest.trial.fingerprint() != unedited
        {
            let lines = contest.trial.misaligned as Penalty - misaligned;
            edits.add(contest.penalty(&[change]) + 2 * MISALIGNED * lines, change);
        }
    }
    Ok(())
}

//! Judges plans that change how the text is cut into tokens.
//!
//! Such a plan is written as a repair first. The text is then scanned from the checkpoint before it,
//! until a token and the modes after it are those of the draft again. From there the old tokens stand.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use super::{Contest, Course, Plan, words};
use crate::base::{Buffer, Full, Quotation, Storage, Terminal};
use crate::error::Found;
use crate::recovery::change::{Change, Cost, next_run};
use crate::recovery::draft::{Demand, Entries, Entry, Run, remove};
use crate::recovery::report::{Edit, Repair};
use crate::recovery::tuning::{CONFIRM, EDIT, Penalty, RESCAN, SHORT_INPUT};
use crate::tables::LayoutRole;

/// A repair, and the tokens that the text then has.
pub struct Rescan {
    pub repair: Repair,
    /// Its place among the other repairs.
    pub index: usize,
    /// The position from which the text was scanned.
    pub from: usize,
    pub entries: Vec<Entry>,
    /// The position from which the draft's tokens stand again, unless that is too far to tell.
    pub resume: Option<usize>,
}

impl<S: Storage> Contest<'_, S> {
    /// Whether `change` puts in or takes out a token that enters or leaves a mode.
    pub fn switches_mode(&self, change: Change) -> bool {
        let (draft, lexicon) = (self.draft, self.draft.syntax.lexicon);
        draft.original.scan.is_some()
            && lexicon.has_modes()
            && (change.put().is_some_and(|put| lexicon.switches(put))
                || change.removes && lexicon.switches(draft.kind(change.start())))
    }

    /// Whether the text with the edits of `script` may have other tokens than the draft, besides those.
    pub fn needs_rescan(&self, script: &[Change]) -> bool {
        let (draft, mut rest) = (self.draft, script);
        if script.iter().any(|&change| self.switches_mode(change)) {
            return true;
        } else if !draft.original.has_context() {
            return false;
        }
        let kinds = script.iter().flat_map(|change| {
            change.put().into_iter().chain(change.removes.then(|| draft.kind(change.start())))
        });
        let has = |kind, role| draft.syntax.layout.is_some_and(|layout| layout.has(kind, role));
        let is_implied = |index: usize| draft.entries.get(index).is_some_and(Entry::is_implied);
        if kinds.clone().any(|kind| has(kind, LayoutRole::Unwritten))
            || script.iter().any(|change| change.removes && is_implied(change.start()))
        {
            return true;
        }
        // Edits that are far apart can only be judged together, as a pair of brackets is.
        if next_run(&mut rest).is_none() || !rest.is_empty() {
            return false;
        }
        let (start, end) = (script[0].start(), script[script.len() - 1].end());
        let is_first = start == 0 || draft.entries[start].step.is_some();
        let is_last = is_implied(end) || draft.entries.get(end).is_some_and(|it| it.step.is_some());
        self.guessed > 0
            || draft.syntax.hooks.is_some()
            || kinds
                .clone()
                .any(|kind| has(kind, LayoutRole::Opens) || has(kind, LayoutRole::Closes))
            || draft.syntax.layout.is_some_and(|layout| {
                if layout.ends_every_line { is_first && is_last } else { is_first || is_last }
            })
    }

    /// Whether a token of this `kind` near the error has `text`.
    pub fn has_word(&self, kind: Terminal, text: &[u8]) -> bool {
        words::saving(self.draft, &(self.error..self.error), kind, text) >= 0
    }

    /// Enters the first run of `script`. The tokens that the others edit may no longer be there.
    pub(super) fn offer_switch(
        &mut self,
        mut script: &[Change],
        penalty: Option<Penalty>,
    ) -> Result<bool, Full> {
        let (draft, Some(run)) = (self.draft, next_run(&mut script)) else { return Ok(false) };
        let end = run[run.len() - 1].end();
        let is_known = |plan: &Plan<S>| plan.script[..] == *run;
        if self.plans.iter().any(is_known) || self.trial.try_script(draft, run, end)?.is_some() {
            return Ok(false);
        }
        if draft.original.has_context() && self.fails_within_line(run)? {
            return Ok(false);
        }
        let from = draft.checkpoint_before(run[0].start());
        let placed = Run { placement: self.model.judge(run).1, ..Run::of(run) };
        let Some(new) = draft.write(placed, from, Demand::OwnTokens, self.repairs)? else {
            return Ok(false);
        };
        let penalty = penalty.filter(|_| script.is_empty()).unwrap_or_else(|| self.penalty(run));
        let is_entered = self.offer_written(new.start, from, draft.cost(run), |_, _| penalty)?;
        if let Some(plan) = self.plans.last_mut().filter(|_| is_entered) {
            plan.script.try_extend(run.iter().copied())?;
        }
        Ok(is_entered)
    }

    /// Whether `run` fails by the error, on a token of its own line that no rescan would change.
    fn fails_within_line(&mut self, run: &[Change]) -> Result<bool, Full> {
        let (draft, end) = (self.draft, run[run.len() - 1].end());
        let failure = self.trial.run(draft, end, &[], self.error.max(end) + 1)?;
        let is_plain = |entry: &Entry| entry.step.is_none() && entry.start < entry.end;
        Ok(draft.syntax.hooks.is_none()
            && failure.is_some_and(|failure| {
                failure <= self.error
                    && draft.entries[end..=failure].iter().all(|it| is_plain(it) && !it.is_asked)
            }))
    }

    /// Enters `edits` of white space as one repair, with this `penalty`.
    pub fn offer_blanks(
        &mut self,
        mut edits: Vec<Edit>,
        penalty: Penalty,
        wording: impl FnOnce() -> String,
    ) -> Result<(), Full> {
        let (draft, bytes) = (self.draft, edits[0].bytes.start..edits[edits.len() - 1].bytes.end);
        let first = draft.entries.partition_point(|entry| entry.start < bytes.start);
        let index = draft.place_among(self.repairs, first..first, bytes);
        let Some(index) = index.filter(|_| !draft.is_locked(first)) else { return Ok(()) };
        edits.iter_mut().for_each(|edit| edit.price = 0);
        edits[0].price = self.unit as u8;
        let found = Found { terminal: draft.kind(first), text: Quotation::new(&[]), invalid: None };
        self.repairs.try_push(Repair {
            edits,
            wording: Some(wording()),
            ..Repair::new(found, None)
        })?;
        self.repairs[index..].rotate_right(1);
        self.offer_written(index, draft.checkpoint_before(first), self.unit, |_, _| penalty)
            .map(drop)
    }

    /// Enters `edit`, which mends the text where it stands. `slip` is the penalty of the slip that it
    /// undoes, and `wording` gives its message.
    pub fn offer_mended(
        &mut self,
        mut edit: Edit,
        slip: Penalty,
        wording: impl FnOnce(&Edit) -> String,
    ) -> Result<bool, Full> {
        let (draft, bytes) = (self.draft, edit.bytes.clone());
        let first = draft.entries.partition_point(|entry| entry.end <= bytes.start);
        let first = first.min(draft.len() - 1);
        let index = draft.place_among(self.repairs, first..first, bytes.clone());
        let Some(index) = index.filter(|_| !draft.is_locked(first)) else { return Ok(false) };
        let Entry { number, kind, .. } = draft.entries[first];
        (edit.change, edit.found) = (edit.change.moved_to(number), kind);
        edit.price = self.unit as u8;
        let found = Found { terminal: kind, text: Quotation::new(&[]), invalid: None };
        self.repairs.try_push(Repair { edits: [edit].into(), ..Repair::new(found, None) })?;
        self.repairs[index..].rotate_right(1);

        let from = draft.checkpoint_before(first);
        let penalty = |this: &Self, it: &Rescan| EDIT + slip + this.change_of_tokens(it);
        let is_entered = self.offer_written(index, from, self.unit, penalty)?;
        if let Some(Plan { rescan: Some(it), .. }) = self.plans.last_mut().filter(|_| is_entered) {
            it.repair.wording = Some(wording(&it.repair.edits[0]));
        }
        Ok(is_entered)
    }

    /// Enters the repair at `index`, and takes it out of the repairs again.
    fn offer_written(
        &mut self,
        index: usize,
        from: usize,
        cost: Cost,
        penalty: impl FnOnce(&Self, &Rescan) -> Penalty,
    ) -> Result<bool, Full> {
        let (entries, resume) = self.scan_again(from, self.repairs[index].span().end);
        let rescan = Rescan { repair: self.repairs[index].clone(), index, from, entries, resume };
        // A later repair is only known to be right in the modes that its text has had.
        let spoils = |later: &Repair| {
            self.draft.syntax.lexicon.has_modes()
                && resume.is_none_or(|it| self.draft.span(it).start >= later.bytes().start)
        };
        let is_harmless = !self.repairs.get(index + 1).is_some_and(spoils);
        let course = self.follow_rescan(&rescan).map(|course| {
            course.filter(|_| {
                is_harmless && self.draft.is_faithful(from, self.repairs, index..index + 1, None)
            })
        });
        remove(self.repairs, index..index + 1);
        let Some(course) = course? else { return Ok(false) };
        let plan = Plan::new(cost, penalty(self, &rescan), course);
        self.enter(Plan { rescan: Some(Box::new(rescan)), ..plan });
        Ok(true)
    }

    /// The tokens from the position `from` on, and where the draft's return after the byte `offset`.
    fn scan_again(&mut self, from: usize, offset: usize) -> (Vec<Entry>, Option<usize>) {
        let (draft, mut entries, mut old) = (self.draft, Vec::new(), from);
        let previous = draft.entries.get(from.wrapping_sub(1));
        let mut new = Entries::new(draft.reader(from, self.repairs), draft.original.text, previous);
        while let Some(entry) = new.next().filter(|_| entries.len() < RESCAN) {
            let is_passed =
                |it: &&Entry| it.start < entry.start || it.is_implied() && it.start == entry.start;
            old += draft.entries[old..].iter().take_while(is_passed).count();
            let is_same = |known: &Entry| {
                (known.start, known.end, known.kind) == (entry.start, entry.end, entry.kind)
                    && (entry.kind == Terminal::END
                        || draft.ends_part(known)
                        || draft.has_state_of(known, &new.reader))
            };
            if entry.is_written
                && entry.start >= offset
                && old >= self.guessed
                && draft.entries.get(old).is_some_and(is_same)
            {
                self.trial.steps += entries.len();
                return (entries, Some(old));
            }
            entries.push(entry);
            if entry.kind == Terminal::END || new.reader.is_lost() {
                break;
            }
        }
        self.trial.steps += entries.len();
        (entries, None)
    }

    /// Runs the trial through the new tokens of `rescan`. Gives the one that fails.
    pub fn replay(&mut self, rescan: &Rescan) -> Result<Option<usize>, Full> {
        let failure = match self.trial.seek(self.draft, rescan.from)? {
            None => self.trial.read_all(self.draft, &rescan.entries, rescan.from)?,
            Some(_) => Some(rescan.from),
        };
        Ok(failure.map(|position| position - rescan.from))
    }

    /// `None` if it does not get past the error.
    pub fn follow_rescan(&mut self, rescan: &Rescan) -> Result<Option<Course>, Full> {
        let (draft, error) = (self.draft, self.error);
        let (failure, meeting) = match (self.replay(rescan)?, rescan.resume) {
            (Some(index), _) => {
                // The token at the error may have been a whole file that was taken for a comment.
                let (before, offset) = (&rescan.entries[..index], draft.span(error).start);
                let passed = before.iter().filter(|entry| entry.start >= offset).count();
                let failed = rescan.entries.get(index).copied().unwrap_or_default();
                let reach = draft.entries.partition_point(|entry| match failed.is_implied() {
                    true => entry.start < failed.start,
                    false => entry.end <= failed.start,
                });
                let reach = if passed > CONFIRM { reach.max(error + 1) } else { reach };
                (Some(reach.min(draft.len() - 1)), reach)
            }
            (None, Some(resume)) => {
                let meeting = self.meeting.max(resume + 1).min(draft.len());
                (self.trial.run(draft, resume, &[], meeting)?, meeting)
            }
            (None, None) => {
                let misaligned = self.trial.misaligned as Penalty;
                return Ok(Some(Course { reach: draft.len(), misaligned, ..Course::default() }));
            }
        };
        if failure.is_some_and(|failure| failure <= error) {
            return Ok(None);
        }
        self.follow(failure, meeting).map(Some)
    }

    /// How much more unusual the new tokens of `rescan` are than the old, in their kinds and their text.
    /// If there are many, the plan has brought back good text, and that is all there is to say.
    fn change_of_tokens(&self, Rescan { repair, from, entries, resume, .. }: &Rescan) -> Penalty {
        let draft = self.draft;
        let span = |entry: &Entry| (entry.start, entry.end, entry.kind, entry.is_written);
        let pairs = entries.iter().zip(&draft.entries[*from..]);
        let kept = pairs.take_while(|(new, old)| span(new) == span(old)).count();
        let (mut old, mut new) = (from + kept..resume.unwrap_or(usize::MAX), &entries[kept..]);
        // A bracket changes which tokens are implied from there on, but brings back no text.
        let twin = |(index, entry): (usize, &Entry)| {
            let at = draft.entries.partition_point(|old| old.end < entry.end);
            let is_later = entry.start >= repair.span().end && entry.start < entry.end;
            (is_later && draft.entries.get(at).map(span) == Some(span(entry)))
                .then_some((index, at))
        };
        if draft.syntax.layout.is_some()
            && let Some((count, end)) = new.iter().enumerate().find_map(twin)
            && (old.start..end).all(|index| draft.kind(index) != Terminal::INVALID)
        {
            (old.end, new) = (end, &new[..count]);
        }
        if old.len().max(new.len()) > 2 * SHORT_INPUT || old.start > old.end {
            return -EDIT;
        }
        let saving = |entry: &Entry| {
            let written = draft.slice(entry.start..entry.end);
            let text = if entry.is_written { written } else { repair.edits[0].part(1) };
            words::saving(draft, &old, entry.kind, text)
        };
        let [before, after] = [&draft.entries[old.clone()], new].map(|it| it.iter().map(saving));
        self.model.compare(old.clone(), new) + before.sum::<Penalty>() - after.sum::<Penalty>()
    }
}

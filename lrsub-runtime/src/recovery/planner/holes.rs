//! Puts holes into the plan that won, wherever one leaves the same stack.
//!
//! So no value is made up where the grammar has one for a missing phrase, and actions hear of text
//! that was dropped.

use alloc::vec::Vec;

use crate::base::{Full, Storage, Terminal};
use crate::recovery::change::{Change, next_run};
use crate::recovery::judge::{Contest, is_near_miss};
use crate::tables::Shape;

impl<S: Storage> Contest<'_, S> {
    /// The best plan's script with holes, and the positions of those that only mark deleted text.
    pub(super) fn with_holes(&mut self) -> Result<(Vec<Change>, Vec<usize>), Full> {
        let (draft, known) = (self.draft, self.plans[self.leader].script.to_vec());
        let (mut script, mut markers, mut rest) = (known.clone(), Vec::new(), &known[..]);
        if draft.syntax.holes().next().is_none() || self.plans[self.leader].is_pair {
            return Ok((script, markers));
        }
        while let Some(run) = next_run(&mut rest) {
            let (first, end) = (run[0].start(), run[run.len() - 1].end());
            let is_dropped = run.iter().all(|change| change.put().is_none());
            let ends_line = draft.entries[end].step.is_some() || draft.kind(end) == Terminal::END;
            let is_line = draft.entries[first].step.is_some() && ends_line;
            let offset = known.len() - rest.len() - run.len();
            for (index, change) in run.iter().enumerate() {
                let is_marker = index == 0 && is_dropped && (is_line || run.len() > 1);
                if is_marker || self.invents(*change) {
                    let has_hole = self.try_holes(&mut script, offset + index)?;
                    markers.extend((has_hole && is_marker).then_some(first));
                }
            }
        }
        Ok((script, markers))
    }

    /// Whether `change` makes up a value, other than by correcting its spelling.
    fn invents(&self, change: Change) -> bool {
        let (draft, Some(put)) = (self.draft, change.put()) else { return false };
        let (text, name) =
            (draft.slice(draft.span(change.start())), draft.syntax.terminal(put).name);
        matches!(draft.shape(put), Shape::Value | Shape::Constant)
            && !(change.removes && is_near_miss(text, name.as_bytes()))
    }

    /// Lets the edit at `index` put in a hole, if the parse then goes on as it did.
    fn try_holes(&mut self, script: &mut [Change], index: usize) -> Result<bool, Full> {
        let (draft, old) = (self.draft, script[index]);
        let end = script[script.len() - 1].end().max(self.error) + crate::recovery::tuning::CONFIRM;
        let mut outcome = |script: &[Change]| -> Result<_, Full> {
            let failure = self.trial.try_script(draft, script, end.min(draft.len()))?;
            Ok((failure, self.trial.last_fingerprint))
        };
        let wanted = outcome(script)?;
        for hole in draft.syntax.holes() {
            script[index] = if old.removes {
                Change::replace(old.start(), hole)
            } else {
                Change::insert(old.start(), hole)
            };
            if self.banned.is_empty() && outcome(script)? == wanted {
                return Ok(true);
            }
        }
        script[index] = old;
        Ok(false)
    }

    /// Actions cannot borrow the text of a mended token, so they get a hole for it if one fits.
    pub(super) fn stand_in_for_mended(&mut self) -> Result<(), Full> {
        let Some(mut rescan) = self.plans[self.leader].rescan.take() else { return Ok(()) };
        let (draft, start) = (self.draft, rescan.repair.edits[0].bytes.start);
        let is_mended = |it: &crate::recovery::draft::Entry| {
            !it.is_written && it.start == start && draft.shape(it.kind) == Shape::Value
        };
        let wanted = self.plans[self.leader].score.course;
        if let Some(index) = rescan.entries.iter().position(is_mended) {
            for hole in draft.syntax.holes() {
                rescan.entries[index].kind = hole;
                let course = self.follow_rescan(&rescan)?;
                if course.is_some_and(|it| (it.reach, it.future) == (wanted.reach, wanted.future))
                    && let Some(mended) = &mut rescan.repair.edits[0].mended
                {
                    mended.hole = Some(hole);
                    break;
                }
            }
        }
        self.plans[self.leader].rescan = Some(rescan);
        Ok(())
    }
}

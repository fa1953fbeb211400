//! How likely the slip is that an edit undoes.
//!
//! People mistype, drop and double punctuation. They seldom leave out a name or add one, and a name
//! that is taken out or made up is also the worst guess to get wrong.

use super::likelihood::Model;
use super::spelling::is_near_miss;
use crate::base::Terminal;
use crate::recovery::change::{Change, next_run};
use crate::recovery::draft::Draft;
use crate::recovery::tuning::slips::*;
use crate::recovery::tuning::{BIT, NEAR, Penalty};
use crate::tables::{Shape, TerminalInfo};

impl Model<'_> {
    /// The penalty of `script`, apart from its cost: for its slips, and for the text that it leaves.
    pub fn penalty(&self, mut script: &[Change]) -> Penalty {
        let mut penalty: Penalty = 0;
        while let Some(run) = next_run(&mut script) {
            penalty = penalty.saturating_add(self.judge(run).0);
            #[cfg(feature = "alloc")]
            {
                penalty = penalty.saturating_add(self.habits.penalty(self.draft, run));
            }
            for &change in run {
                let slip = Slip::new(self.draft, change).penalty(self);
                // The model knows nothing of invalid text, so it cannot speak for that.
                let is_known = self.draft.kind(change.start()) != Terminal::INVALID;
                let faded =
                    if is_known { slip.max(0) * self.trust() * FADE / (BIT * BIT) } else { 0 };
                penalty = penalty.saturating_add(slip - faded);
            }
        }
        penalty
    }
}

/// The penalty of the slip that `change` undoes, by shapes and spelling alone. It takes less flash.
#[cfg(not(feature = "alloc"))]
pub fn plain_slip(draft: &Draft<'_>, change: Change) -> Penalty {
    let slip = Slip::new(draft, change);
    let extra = if change.removes { slip.extra() } else { 0 };
    match change.put().map(|put| draft.syntax.terminal(put)) {
        Some(new) if change.removes && slip.nearly_spells(new) => SHORT_MISS,
        Some(new) => extra + slip.missing(new),
        None => extra,
    }
}

/// An edit, and what the eye sees at it.
struct Slip<'a> {
    draft: &'a Draft<'a>,
    change: Change,
    /// The token at the edit.
    found: Terminal,
    text: &'a [u8],
    /// That of the token before, if it touches.
    touching: &'a [u8],
    ends_line: bool,
}

impl<'a> Slip<'a> {
    fn new(draft: &'a Draft<'a>, change: Change) -> Self {
        let at = change.start();
        let (bytes, before) = (draft.span(at), draft.span(at.wrapping_sub(1)));
        Self {
            draft,
            change,
            found: draft.kind(at),
            touching: if before.end == bytes.start { draft.slice(before) } else { &[] },
            text: draft.slice(bytes),
            ends_line: draft
                .entries
                .get(change.end())
                .is_some_and(|next| next.step.is_some() || next.is_implied()),
        }
    }

    fn penalty(&self, model: &Model<'_>) -> Penalty {
        let Some(put) = self.change.put() else { return self.deletion() };
        let new = self.draft.syntax.terminal(put);
        // A closer has its opener to speak for it.
        let is_new = new.is_literal && new.shape != Shape::Closing;
        let unseen = if is_new { UNSEEN >> model.occurrences(put).min(8) } else { 0 };
        if self.change.removes {
            self.replacement(new, unseen)
        } else {
            self.insertion(new) + unseen
        }
    }

    fn nearly_spells(&self, new: &TerminalInfo) -> bool {
        new.is_literal && is_near_miss(self.text, new.name.as_bytes())
    }

    fn deletion(&self) -> Penalty {
        let (draft, at) = (self.draft, self.change.start());
        let before = draft.slice(draft.span(at.wrapping_sub(1)));
        let is_doubled = !self.text.is_empty()
            && draft.entries[at].step.is_none()
            && (before.iter().eq(self.text)
                || self.text.len() == 1 && self.touching.last() == self.text.last());
        match (draft.shape(self.found), draft.shape(draft.kind(at + 1))) {
            (Shape::Opening | Shape::Closing, _) => self.extra(),
            _ if is_doubled => DOUBLED,
            (Shape::Separator | Shape::Sign, Shape::Closing | Shape::Separator) => DANGLING,
            _ => self.extra(),
        }
    }

    fn insertion(&self, new: &TerminalInfo) -> Penalty {
        let is_factor = |byte: Option<&u8>, bracket| {
            byte.is_some_and(|&it| it == bracket || it.is_ascii_alphanumeric())
        };
        if matches!(new.name.as_bytes(), b"*")
            && is_factor(self.touching.last(), b')')
            && is_factor(self.text.first(), b'(')
        {
            return IMPLIED_PRODUCT;
        }
        let before = self.draft.shape(self.draft.kind(self.change.start().wrapping_sub(1)));
        if new.shape == Shape::Value && before == Shape::Sign && self.ends_line {
            return UNFINISHED_LINE;
        }
        if new.shape == Shape::Separator
            && self.draft.shape(self.found) == Shape::Closing
            && !self.ends_line
        {
            return MISSING_LAST_SEPARATOR;
        }
        if new.shape == Shape::Closing && self.ends_line && self.draft.syntax.layout.is_some() {
            return OPEN_LINE;
        }
        let is_cut_off = self.found == Terminal::END && !self.ends_line;
        self.missing(new) + if is_cut_off { CUT_OFF } else { 0 }
    }

    fn replacement(&self, new: &TerminalInfo, unseen: Penalty) -> Penalty {
        let is_near = self.nearly_spells(new);
        let kinship = match new.shape {
            Shape::Word | Shape::Constant if is_near => {
                return if self.text.len().min(new.name.len() - 1) > 1 {
                    NEAR_MISS
                } else {
                    SHORT_MISS
                };
            }
            _ if is_near && self.text.len() <= new.name.len() => return SIGN_MISS,
            Shape::Separator if self.draft.shape(self.found) == Shape::Separator => {
                return OTHER_SEPARATOR;
            }
            _ if self.found != Terminal::INVALID => {
                let is_alike = new.is_literal && self.draft.shape(self.found) == new.shape;
                REPLACED + if is_alike { ALIKE } else { 0 }
            }
            _ if self.text.first() == new.sample.as_bytes().first() => 0,
            _ => STRAY,
        };
        self.extra() + self.missing(new).max(0) + unseen + kinship
    }

    /// For the token at the edit being there.
    fn extra(&self) -> Penalty {
        match self.draft.shape(self.found) {
            _ if self.found == Terminal::INVALID => match self.text.len() {
                0 | 1 => EXTRA_TEXT,
                length => LOST + LOST_BYTE * length.min(NEAR) as Penalty,
            },
            Shape::Value | Shape::Constant => LOST,
            Shape::Word => EXTRA_WORD,
            Shape::Opening => EXTRA_OPENER,
            Shape::Closing => EXTRA_CLOSER,
            Shape::Separator if self.ends_line => EXTRA_TERMINATOR,
            Shape::Separator => EXTRA_SEPARATOR,
            Shape::Sign | Shape::Hole => EXTRA_SIGN,
        }
    }

    /// For `new` not being there.
    fn missing(&self, new: &TerminalInfo) -> Penalty {
        match new.shape {
            Shape::Separator if self.ends_line => MISSING_TERMINATOR,
            Shape::Separator => MISSING_SEPARATOR,
            Shape::Closing => MISSING_CLOSER,
            Shape::Opening => MISSING_OPENER,
            Shape::Sign => MISSING_SIGN,
            Shape::Word => MISSING_WORD,
            Shape::Hole => MISSING_PHRASE,
            Shape::Value => INVENTED,
            Shape::Constant => INVENTED_CONSTANT,
        }
    }
}

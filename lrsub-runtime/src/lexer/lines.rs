//! The blocks and brackets that are open, and the tokens that a new line's indentation implies.
//!
//! A fragment may begin inside any number of either. What it has not shown is guessed.

use super::levels::Levels;
use super::{Guide, Indentation, Side};
use crate::base::Terminal;
use crate::tables::{Layout, LayoutRole};

/// The most blocks that are supposed to end at once after a line whose indentation is not known.
const MAX_UNSEEN_BLOCKS: u32 = 8;

/// The state of the layout. The default is that at the start of a text.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Lines {
    /// Whether there may be blocks around the `levels`, because no line at the margin has been seen.
    has_unseen_blocks: bool,
    /// Whether a fragment is known to begin where a line does. It lasts until the first token.
    pub begins_line: bool,
    brackets: u32,
    enclosure: Enclosure,
    last: Last,
    /// The indentation of each open block. It is compared last, since that takes longest.
    levels: Levels,
}

/// Whether there are brackets around those that are counted.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Enclosure {
    #[default]
    None,
    Some,
    Unknown,
}

/// The last token.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Last {
    #[default]
    None,
    /// A line break after it ends the line.
    Final,
    Other,
}

/// The tokens that are yet to come before the first of a line, in this order.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Implied {
    /// An invalid token, for a line that is level with no block.
    is_misaligned: bool,
    indents: bool,
    dedents: u32,
    /// How many unseen blocks may end too.
    doubtful: u32,
    /// Whether the line is not finished, so that only what the parser can take is implied.
    is_soft: bool,
}

impl Implied {
    #[inline]
    pub fn next(&mut self, layout: &Layout, guide: &mut dyn Guide) -> Option<Terminal> {
        let [indent, dedent] = layout.indent?;
        let kind = if core::mem::take(&mut self.is_misaligned) {
            Terminal::INVALID
        } else if core::mem::take(&mut self.indents) {
            indent
        } else if self.dedents > 0 {
            self.dedents -= 1;
            dedent
        } else if self.doubtful > 0 && guide.guess(Side::Before) {
            self.doubtful -= 1;
            dedent
        } else {
            return None;
        };
        (!self.is_soft || guide.admits(kind)).then_some(kind)
    }
}

impl Lines {
    /// The state at the start of a fragment.
    pub fn unknown(layout: &Layout) -> Self {
        let has_brackets = layout.any_has(LayoutRole::Opens);
        let enclosure = if has_brackets { Enclosure::Unknown } else { Enclosure::None };
        Self { has_unseen_blocks: true, enclosure, ..Self::default() }
    }

    /// The indentation of each open block, the innermost first.
    pub fn levels(&self) -> impl Iterator<Item = Indentation> {
        self.levels.iter()
    }

    #[inline]
    pub fn has_begun(&self) -> bool {
        self.last != Last::None
    }

    /// Whether this is the start of the text, and that is the start of a line.
    #[inline]
    pub fn is_at_start(&self) -> bool {
        !self.has_begun() && (self.begins_line || !self.has_unseen_blocks)
    }

    /// Whether a line break here ends the line, whatever comes next.
    #[inline]
    pub fn must_end(&self) -> bool {
        self.last == Last::Final
    }

    #[inline]
    pub fn note(&mut self, layout: &Layout, kind: Terminal) {
        let has = |role| layout.has(kind, role);
        self.begins_line = false;
        self.last = if has(LayoutRole::EndsLine) { Last::Final } else { Last::Other };
        if has(LayoutRole::Opens) {
            self.brackets = self.brackets.saturating_add(1);
        } else if has(LayoutRole::Closes) {
            if self.brackets == 0 && self.enclosure == Enclosure::Some {
                self.enclosure = Enclosure::Unknown;
            }
            self.brackets = self.brackets.saturating_sub(1);
        }
    }

    /// Whether a line break here is inside brackets.
    #[inline]
    pub fn is_in_brackets(&mut self, guide: &mut dyn Guide) -> bool {
        if self.brackets == 0 && self.enclosure == Enclosure::Unknown {
            let is_enclosed = guide.guess(Side::Before);
            self.enclosure = if is_enclosed { Enclosure::Some } else { Enclosure::None };
        }
        self.brackets > 0 || self.enclosure == Enclosure::Some
    }

    pub fn close_brackets(&mut self) {
        (self.brackets, self.enclosure) = (0, Enclosure::None);
    }

    /// Whether `line` is indented more than the innermost block.
    pub fn is_indented(&self, line: Indentation) -> bool {
        line.columns > self.top().columns
    }

    /// Opens or closes blocks, so that the innermost is level with `line`.
    #[inline]
    pub fn indent_to(
        &mut self,
        line: Indentation,
        is_soft: bool,
        guide: &mut dyn Guide,
    ) -> Implied {
        match line == self.top() && !self.has_unseen_blocks {
            true => Implied { is_soft, ..Implied::default() },
            false => self.change_blocks(line, is_soft, guide),
        }
    }

    fn change_blocks(
        &mut self,
        line: Indentation,
        is_soft: bool,
        guide: &mut dyn Guide,
    ) -> Implied {
        let mut implied = Implied { is_soft, ..Implied::default() };
        let mut outermost = None;
        while line.columns < self.top().columns {
            outermost = self.levels.pop();
            implied.dedents += 1;
        }
        if self.has_unseen_blocks && self.levels.is_empty() {
            match outermost {
                // Each block is indented by at least a column.
                Some(known) => implied.doubtful = known.columns - line.columns - 1,
                None if !self.has_begun() => {}
                None if line.columns > 0 && guide.guess(Side::Before) => implied.indents = true,
                None => implied.doubtful = MAX_UNSEEN_BLOCKS,
            }
            self.has_unseen_blocks = line.columns > 0;
        } else if line == self.top() {
            return implied;
        } else if outermost.is_none() && line > self.top() {
            implied.indents = true;
        } else {
            implied.is_misaligned = true;
            // A line between two levels stays in the inner block.
            if let Some(level) = outermost.filter(|_| self.is_indented(line)) {
                self.levels.push(level);
                implied.dedents -= 1;
            }
            return implied;
        }
        if line.columns > 0 {
            self.levels.push(line);
        }
        implied
    }

    #[inline]
    fn top(&self) -> Indentation {
        self.levels.top().unwrap_or_default()
    }
}

//! Every number in recovery that was chosen rather than derived, with its unit and its reason.
//!
//! The penalties were fitted on half of a corpus of students' mistakes in C, and on slips and random
//! token errors in Lua. `docs/recovery.md` has the figures on data that they were not fitted on.

#![cfg_attr(not(feature = "alloc"), allow(dead_code, reason = "some strategies need a heap"))]

use crate::base::saturate;

// Budgets, in steps. A step is about one table lookup or one item of the chart.

/// For the search at one error: a few milliseconds, and enough for three or four edits.
pub const REGIONAL_STEPS: usize = saturate(300_000);
/// For a search of the whole input: a few seconds.
pub const GLOBAL_STEPS: usize = saturate(100_000_000);
/// For the ways to open a block, which in a grammar of hundreds of keywords are too many.
pub const HEADING_STEPS: usize = 20_000;
/// Bytes that a chart may hold.
pub const MEMORY: usize = saturate(128 << 20);
/// Bytes that count towards the memory limit for a token: about those of its entry and its states, or of an edit.
#[cfg(feature = "alloc")]
pub const TOKEN_MEMORY: usize = 64;
/// The same for a symbol on the stack at an error, which it may take an edit to close.
#[cfg(feature = "alloc")]
pub const SYMBOL_MEMORY: usize = 256;
/// The same for a repair, with its alternatives.
#[cfg(feature = "alloc")]
pub const REPAIR_MEMORY: usize = 1024;
/// Tokens after which a spent budget is whole again, so that the total is linear in the input.
pub const TOKENS_TO_REFILL: usize = 4096;
/// Steps that all other work may take for each token. It keeps nonsense linear, and no file with
/// fewer than one error in a line comes near it.
pub const ALLOWANCE: usize = 1024;
/// Tokens whose allowance is given in advance, so that a short input is never hurried.
pub const HEAD_START: usize = 4096;

// Distances, in tokens.

/// An input of so many, with its end, is searched whole. It is as long as a region.
pub const SHORT_INPUT: usize = 24;
/// Before an error, where any edit is tried. It covers most of a line.
pub const NEAR: usize = 12;
/// After an error, which a region takes in. A fragment of so many is seldom there by chance.
pub const CONFIRM: usize = 10;
/// After an edit, which must parse before it is looked at more closely.
pub const PROBE: usize = 4;
/// A region grows to take in a failure that is this close and that another repair might avoid.
pub const DOUBT: usize = 64;
/// Past an error, which are read before it is planned for: at least and at most. Between the two it is
/// four times the distance from the last error, so that a text full of errors is not read many times.
pub const HORIZON: (usize, usize) = (64, 1024);
/// On each side of an error, which the model of the text is counted on.
pub const MODEL_REACH: usize = 1024;
/// After a region, in which lines must still line up. Further on, a file's own quirks would decide.
pub const LAYOUT_REACH: usize = 64;
/// That are scanned anew after a mended token, if the old tokens do not return sooner.
pub const RESCAN: usize = 256;
/// Between two stacks that a trial keeps. Fewer would save time, and more would save memory.
pub const STRIDE: usize = 8;
/// A phrase on the stack with more is abridged to the shortest of its kind.
pub const LONG_PHRASE: usize = 6;
/// That the last resort may give up at the start of good text, to meet the stack.
pub const MAX_LOST: usize = 12;
/// With no long fragment in them, which may be nonsense. It is more than a line.
pub const NONSENSE: usize = 24;
/// Of which one must be edited, if they are nonsense. Prose takes an edit for every two to four.
pub const NONSENSE_DENSITY: usize = 5;

// Counts, each of which bounds the work at one error.

/// Times that a region may grow.
pub const MAX_GROWTH: usize = 3;
/// Scripts that are read from one chart.
pub const MAX_SCRIPTS: usize = 256;
/// The same, once half of the head start is spent.
pub const FEW_SCRIPTS: usize = 8;
/// Places of each sort, far from the error, at which single edits are tried.
pub const SUSPECTS: usize = 6;
/// Far edits that are followed all the way to the error.
pub const FOLLOWED: usize = 5;
/// Symbols on top of the stack that may be edited or dropped.
pub const MAX_PHRASES: usize = 48;
/// Tokens that the last resort may put in to bring the stack down.
pub const MAX_CLOSERS: usize = 32;
/// Tokens that may be put in for the lost first line of a block.
pub const MAX_HEADING: usize = 3;
/// Lines that may be dropped as one mistake.
pub const MAX_LINES: usize = 4;
/// Line ends at which an open string or comment is tried to be closed.
pub const MAX_LINE_ENDS: usize = 200;
/// Later errors through which rival plans are followed, to see which needs fewer edits.
pub const MAX_PATCHES: usize = 3;
/// Rival plans that are followed so.
pub const MAX_RIVALS: usize = 6;
/// Plans for one error that may turn out to have no text that scans as they mean.
pub const MAX_BANNED: usize = 8;
/// Alternatives that a repair keeps.
pub const MAX_ALTERNATIVES: usize = 3;

// Layout, in columns.

/// The width of a tab.
pub const TAB_WIDTH: u16 = 4;
/// Indentations that differ by no more are taken to be the same.
pub const SLACK: u16 = 1;

// Penalties. The plan with the least sum wins.

/// The negative logarithm of a probability, in sixteenths of a bit.
pub type Penalty = i32;
/// A factor of two in probability.
pub const BIT: Penalty = 16;

/// For each edit at the grammar's lowest price. It is high, so that the rest seldom outweighs it.
pub const EDIT: Penalty = 400;
/// For a plan that fails where another goes on: it has one more mistake to answer for.
pub const OUTLASTED: Penalty = 480;
/// For a plan that still fails after all its patches, where another needed none.
pub const WRECKED: Penalty = 1 << 24;
/// For each line that does not line up with the phrase that it belongs to.
pub const MISALIGNED: Penalty = 90;
/// The most lines that count so, since one wrong bracket can shift any number.
pub const MAX_MISALIGNED: Penalty = 4;
/// For an edit before the error, where the parser saw nothing wrong.
pub const EARLY: Penalty = 3;
/// For each doubling of its distance from the error.
pub const DISTANCE: Penalty = 14;
/// For tokens that are put in on a line of their own.
pub const OWN_LINE: Penalty = 25;

/// The penalties of the slips that one edit of a token undoes.
pub mod slips {
    use super::Penalty;

    /// Sixteenths of each penalty below that give way to the model, in a text that is trusted fully.
    pub const FADE: Penalty = 15;

    /// For putting in a separator at the end of a line.
    pub const MISSING_TERMINATOR: Penalty = 42;
    /// For putting one in before a closing bracket.
    pub const MISSING_LAST_SEPARATOR: Penalty = 104;
    /// For putting one in elsewhere.
    pub const MISSING_SEPARATOR: Penalty = 53;
    /// For putting in a closing bracket.
    pub const MISSING_CLOSER: Penalty = 9;
    /// For putting one in at the end of a line, under a layout.
    pub const OPEN_LINE: Penalty = -160;
    /// For putting in an opening bracket.
    pub const MISSING_OPENER: Penalty = 165;
    /// For putting in an operator.
    pub const MISSING_SIGN: Penalty = 123;
    /// For putting in a keyword.
    pub const MISSING_WORD: Penalty = 9;
    /// For putting in a hole, which is how a missing name or value is best told.
    pub const MISSING_PHRASE: Penalty = -96;
    /// For making up a name, a number or a string.
    pub const INVENTED: Penalty = 80;
    /// For making up a keyword that stands where a name or a number could, which says more than is known.
    pub const INVENTED_CONSTANT: Penalty = 160;
    /// For taking out characters that are no token.
    pub const EXTRA_TEXT: Penalty = 101;
    /// For taking out a separator at the end of a line.
    pub const EXTRA_TERMINATOR: Penalty = 48;
    /// For taking one out elsewhere.
    pub const EXTRA_SEPARATOR: Penalty = 77;
    /// For taking out a closing bracket.
    pub const EXTRA_CLOSER: Penalty = 35;
    /// For taking out an opening bracket.
    pub const EXTRA_OPENER: Penalty = 37;
    /// For taking out an operator.
    pub const EXTRA_SIGN: Penalty = 42;
    /// For taking out a keyword.
    pub const EXTRA_WORD: Penalty = 157;
    /// For taking out a name, a number or a string, which nothing could bring back.
    pub const LOST: Penalty = 138;
    /// For a replacement, beyond what taking out and putting in its tokens costs.
    pub const REPLACED: Penalty = -13;
    /// For a token in the place of one of its own shape, as `]` for `)`.
    pub const ALIKE: Penalty = -53;
    /// For each byte of an unfinished token that is taken out, beyond [`LOST`].
    pub const LOST_BYTE: Penalty = 41;
    /// For a keyword of two letters in the place of a near miss. Many short names are such.
    pub const SHORT_MISS: Penalty = -68;
    /// For a sign in the place of one that it doubles or reverses.
    pub const SIGN_MISS: Penalty = -152;
    /// For a keyword in the place of a near miss in spelling.
    pub const NEAR_MISS: Penalty = -304;
    /// For taking out the second of two equal tokens.
    pub const DOUBLED: Penalty = -142;
    /// For taking out an operator or a separator that nothing follows, as in `f(a,)`.
    pub const DANGLING: Penalty = -56;
    /// For a `*` between two factors that touch, as they do in algebra: `4a`.
    pub const IMPLIED_PRODUCT: Penalty = -82;
    /// For one separator in the place of another.
    pub const OTHER_SEPARATOR: Penalty = 47;
    /// For putting in a keyword or a sign that the text has nowhere. It halves with each use.
    pub const UNSEEN: Penalty = 78;
    /// For making a token of characters that mean nothing.
    pub const STRAY: Penalty = 127;
    /// For making up a value after a sign at which a line stops.
    pub const UNFINISHED_LINE: Penalty = -32;
    /// For going on with a text that stops in the middle of a line.
    pub const CUT_OFF: Penalty = -64;
}

/// For a pair of brackets, less the two edits: it is one mistake, though a rarer one.
pub const PAIR: Penalty = -196;
/// For a pair around text that begins and ends with such a bracket, beyond that: `if (a) && (b)`.
pub const PAIR_BESIDE: Penalty = -107;
/// For a mistake that the grammar names, which outweighs any guess.
pub const KNOWN: Penalty = -320;
/// For a character that is dropped so that its neighbours join.
pub const JOINED: Penalty = 110;
/// For making in that way a word that the text has nowhere else.
pub const JOINED_NEW: Penalty = 160;
/// For a space that parts a keyword from the rest of a word.
pub const PARTED: Penalty = 99;
/// For reading several tokens as the one that they nearly spell.
pub const RESPELT: Penalty = -148;
/// For closing a string or a comment, or mending an escape.
pub const CLOSED: Penalty = -55;
/// For closing it after a blank, or on each later line.
pub const CLOSED_LATE: Penalty = 5;
/// For changing a quote of the wrong sort, or dropping a control character from a string.
pub const WRONG_QUOTE: Penalty = 65;
/// For a quote that is dropped, not matched.
pub const STRAY_QUOTE: Penalty = 64;
/// For the same, if it is the first of two in a row.
pub const DOUBLED_QUOTE: Penalty = -2;
/// For a space between two quotes that must hold something.
pub const EMPTY_QUOTES: Penalty = -76;
/// For escaping the quotes inside a string.
pub const INNER_QUOTES: Penalty = 198;
/// For putting quotes around text.
pub const UNQUOTED: Penalty = -45;
/// For indenting a line otherwise, where that gives tokens.
pub const REINDENTED: Penalty = -140;
/// For each column that it is moved by.
pub const MOVED_COLUMN: Penalty = 6;
/// For each line that it lies before the line of the error.
pub const EARLIER_LINE: Penalty = 30;
/// For moving the lines after it along.
pub const MOVED_BLOCK: Penalty = 60;
/// For moving a line into the block above it, across a blank line.
pub const PAST_BLANK_LINE: Penalty = 120;
/// For putting in a block that is missing.
pub const MISSING_BLOCK: Penalty = -60;
/// For each token that finishes a line which is cut off.
pub const UNTYPED: Penalty = 120;
/// For putting in the mark that continues a line.
pub const CONTINUED: Penalty = 0;
/// For dropping a line that repeats the one before it, in all.
pub const REPEATED_LINE: Penalty = 263;
/// For dropping any other line, before its tokens are counted.
pub const DROPPED_LINE: Penalty = 562;
/// For each of those tokens.
pub const DROPPED_TOKEN: Penalty = 136;
/// The most for such a line where a hole can stand for it: less than three edits.
pub const UNREADABLE_LINE: Penalty = 1100;

/// For each byte of a comment, or of a word that the text has nowhere else.
pub const CHARACTER: Penalty = 59;
/// For such a word, beyond its bytes.
pub const NEW_WORD: Penalty = 47;

// The model of the text: trigrams that fall back on shorter contexts.

/// Observations that the shorter context is worth, for two marks and for three.
pub const PRIORS: [u32; 2] = [6, 5];
/// However often a context has been seen, the shorter one keeps about one part in this many.
pub const BACKOFF: u32 = 16;
/// Tokens of a text whose counts get half their weight. In a shorter one they are mostly chance.
pub const HALF_TRUST: Penalty = 257;
/// The penalty for each bit of surprise in a text that is trusted fully.
pub const TRIGRAMS: Penalty = 24;
/// Tokens of a text that has shown the model about half of its kinds.
pub const HALF_SEEN: usize = 50;

/// The penalty for each bit of surprise in the gaps beside a token that is put in.
pub const SPACING: Penalty = 8;
/// The same, for whether a token ends its line.
pub const LINE_ENDS: Penalty = 11;
/// The same, for the kinds of token beside a name.
pub const COMPANY: Penalty = 11;
/// How many times likelier one use of a name beside some kind of token makes another.
pub const COMPANY_PRIOR: u32 = 4;

//! What a grammar says about its scanner.

use crate::Terminal;
use crate::diagnostic::Place;

/// A set of patterns that are tried together. Scanning begins in the first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ModeId(pub u8);

/// What a match does to the scanner's stack of modes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum ModeSwitch {
    /// Nothing.
    #[default]
    Stay,
    /// Enters a mode.
    Push(ModeId),
    /// Returns to the mode before. With none before, it stays.
    Pop,
}

/// How a pattern's text is read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PatternKind {
    /// As it stands. Beats a regex of the same priority that matches as much.
    #[default]
    Literal,
    /// As a regex over characters.
    Regex,
    /// As a regex over bytes, which need not be UTF-8.
    ByteRegex,
}

/// One way to match a token or skipped text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Pattern {
    /// The literal or the regex.
    pub text: String,
    /// How `text` is read.
    pub kind: PatternKind,
    /// Whether upper and lower case match alike.
    pub ignore_case: bool,
    /// `None` for skipped text.
    pub terminal: Option<Terminal>,
    /// For skipped text with a name, its place in [`Grammar::skip_names`](super::Grammar::skip_names), from 1.
    /// Otherwise 0.
    pub skip_kind: u8,
    /// Among matches of one length, the highest wins.
    pub priority: i32,
    /// The mode in which it is tried. A token that is in several has a pattern for each.
    pub mode: ModeId,
    /// What a match does to the stack of modes.
    pub switch: ModeSwitch,
    /// The name of the Rust function that finds the rest of the token, if this is only its start.
    pub callback: Option<String>,
    /// Whether it matches only where the parser can take its token.
    pub is_contextual: bool,
    /// The number of the user's predicate that must allow a match.
    pub guard: Option<u16>,
    /// The literal in the source.
    pub place: Place,
}

impl Pattern {
    /// The priority of one that the user has not written, and that gives way to any of theirs.
    pub const IMPLIED: i32 = i32::MIN;
}

/// A pattern that is no token, only something for regexes to use as `(?&NAME)`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct NamedPattern {
    /// No two are alike.
    pub name: String,
    /// The literal or the regex.
    pub text: String,
    /// How `text` is read.
    pub kind: PatternKind,
    /// The literal in the source.
    pub place: Place,
}

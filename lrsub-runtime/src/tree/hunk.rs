//! The tree of some lines that were cut from a longer text.

use alloc::vec::Vec;
use core::ops::Range;

use super::builder::Builder;
use super::fresh::start_symbol;
use super::slots::Slot;
use super::store::Slots;
use super::{Role, Tree, TreeError};
use crate::base::{AsText, Nonterminal, RuleId, Terminal};
use crate::complete::{Certainty, Step, outline};
use crate::engine::HunkReading;
use crate::error::Error;
use crate::recovery::Settings;
use crate::scanner::Token;
use crate::tables::{Names, Syntax};

/// The most children of a slot that only holds them together.
const GROUP_SIZE: usize = 16;

/// Some lines from the middle of a text, as a diff shows them: their errors and their tree.
///
/// A hunk begins where a line does, and ends anywhere. It may end inside a token, a comment or a mode. It may
/// begin inside one only if it shows the end of that, since nearly any text is the inside of some comment.
/// The reading with the fewest errors is taken, and then the one with the least text inside such cuts.
///
/// ```
/// # use lrsub::Grammar;
/// lrsub::grammar! {
///     grammar Calls;
///
///     skip r"\s+";
///     token NAME = r"\w+";
///     token STRING = r#""[^"]*""#;
///
///     pub rule file { call* => () }
///     rule call { NAME "(" STRING ")" => () }
/// }
///
/// let hunk = Calls::hunk("the end\")\nsay(\"the start\n")?;
/// assert!(hunk.errors().is_empty());
/// assert_eq!((hunk.cut_start(), hunk.cut_end()), (Some(0..8), Some(14..25)));
/// assert!(hunk.tree().root().nodes().map(|call| call.span()).eq([0..9, 10..25]));
///
/// assert_eq!(Calls::hunk("say(())\n")?.errors()[0].span(), 4..5);
/// # Ok::<(), lrsub::tree::TreeError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Hunk {
    tree: Tree,
    errors: Vec<Error>,
    cut_start: Option<Range<usize>>,
    cut_end: Option<Range<usize>>,
}

impl Hunk {
    pub(crate) fn new(
        syntax: &'static Syntax,
        names: &'static Names,
        settings: Settings,
        text: &(impl AsText + ?Sized),
    ) -> Result<Self, TreeError> {
        let mut tree = Tree::unbuilt(syntax, names, settings, text, |_| Token::default())?;
        let HunkReading { runs, errors, pieces, cut_start, cut_end, .. } =
            HunkReading::of(syntax, text.as_text());
        let builder = Builder::new(syntax, Slots::new(syntax));
        let mut grower = Grower { syntax, names, memory: settings.memory, builder, covered: 0 };
        let mut parts = Vec::new();
        for run in &runs {
            parts.push(grower.phrases(&run.tokens));
            parts.extend(run.refused.map(|token| grower.token(token, Role::Deleted)));
        }
        tree.top = grower.top(parts, tree.bytes().len());
        tree.slots = grower.builder.slots;
        let skips = pieces.iter().filter(|piece| piece.terminal.is_none());
        tree.skips = skips.map(|piece| (piece.span.end, piece.skip_kind)).collect();
        (tree.is_scanned, tree.is_parsed) = (false, errors.is_empty());
        Ok(Self { tree, errors, cut_start, cut_end })
    }

    /// What is wrong whatever stands around it. As in [`Grammar::errors`](crate::api::Grammar::errors), the
    /// token of each error is dropped, and what follows is checked by itself.
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    /// Its lossless tree, which cannot be edited. It has no repairs: the token of each error is a deleted
    /// leaf, and the tree [is valid](Tree::is_valid) if there is none.
    ///
    /// The nodes are those of the simplest text that it could be part of. A phrase that lacks its start or its
    /// end is a node only if no other kind of phrase could hold its tokens. If several alternatives of one rule
    /// could, the node has the kind of the rule and no fields.
    pub fn tree(&self) -> &Tree {
        &self.tree
    }

    /// The bytes at its start that were taken for the rest of a token, a comment or a mode.
    pub fn cut_start(&self) -> Option<Range<usize>> {
        self.cut_start.clone()
    }

    /// The bytes at its end that were taken for the start of a token, a comment or a mode.
    pub fn cut_end(&self) -> Option<Range<usize>> {
        self.cut_end.clone()
    }
}

/// Makes slots of the tokens of a hunk, in their order.
struct Grower {
    syntax: &'static Syntax,
    names: &'static Names,
    /// The budget of each run of tokens, in bytes.
    memory: usize,
    builder: Builder,
    /// Where the last token ends.
    covered: usize,
}

impl Grower {
    fn token(&mut self, token: Token, role: Role) -> Slot {
        let from = self.covered;
        let span = if token.is_implied() { from..from } else { token.start..token.end };
        self.covered = span.end;
        Slot::token(token.kind, role, from, span, 0)
    }

    /// A hidden slot with the phrases of `tokens`, or with just the tokens if those are not known.
    fn phrases(&mut self, tokens: &[Token]) -> Slot {
        let Some(steps) = outline(self.syntax, self.names, tokens, self.memory) else {
            let slots = tokens.iter().map(|&token| self.token(token, Role::Token)).collect();
            return self.group(slots);
        };
        let mut tokens = tokens.iter();
        for step in steps {
            match step {
                Step::Shift => {
                    let slot = tokens.next().map(|&token| self.token(token, Role::Token));
                    slot.into_iter().for_each(|slot| self.builder.place(slot));
                }
                // An empty slot keeps the place of each, so that the others have theirs in the production.
                Step::Lack(count) => (0..count).for_each(|_| {
                    let empty = self.builder.parent_of(Nonterminal::ACCEPT, &[]);
                    self.builder.place(empty);
                }),
                Step::Reduce(rule, certainty) => match self.builder.pop(rule) {
                    item if item.height().is_some() => self.builder.shift(item),
                    phrase if certainty == Certainty::Guess => self.builder.place(hidden(phrase)),
                    phrase if certainty == Certainty::Left => self.builder.place(unnamed(phrase)),
                    phrase => self.builder.place(phrase),
                },
            }
        }
        let mut made = self.builder.drain();
        // The root stands for the start symbol.
        made.iter_mut().take(1).for_each(|start| *start = hidden(*start));
        self.group(made)
    }

    /// The slot above the start symbol, which holds `parts`, and the end of a text of this `length`.
    fn top(&mut self, parts: Vec<Slot>, length: usize) -> Slot {
        let all = self.group(parts);
        let end =
            self.token(Token { kind: Terminal::END, start: length, end: length }, Role::Token);
        let start = self.builder.parent_of(start_symbol(self.syntax), &[all]);
        self.builder.parent_of(Nonterminal::ACCEPT, &[start, end])
    }

    /// One hidden slot over any number of `slots`.
    fn group(&mut self, mut slots: Vec<Slot>) -> Slot {
        while slots.len() > GROUP_SIZE {
            let groups = slots.chunks(GROUP_SIZE);
            slots =
                groups.map(|group| self.builder.parent_of(Nonterminal::ACCEPT, group)).collect();
        }
        self.builder.parent_of(Nonterminal::ACCEPT, &slots)
    }
}

/// A slot that shows as its children, as that of a helper does.
fn hidden(mut slot: Slot) -> Slot {
    slot.symbol = Nonterminal::ACCEPT.0;
    unnamed(slot)
}

/// A slot with no production, whose node has the kind of its rule and no fields.
fn unnamed(mut slot: Slot) -> Slot {
    slot.rule = RuleId::ACCEPT;
    slot
}

//! A lossless syntax tree for any grammar, which can be kept up to date while its text is edited.
//!
//! Recovery is generic, and large. Every function here that leads to it is generic or `#[inline]`, so that
//! it is compiled only for programs that use it.

mod builder;
mod cursor;
mod elements;
mod error;
mod fields;
mod fresh;
mod grow;
mod hunk;
mod kind;
mod lineage;
mod lines;
mod moves;
mod navigate;
mod outside;
mod packed;
mod print;
mod reparse;
mod segment;
mod slots;
mod store;
mod stream;
mod text;
pub mod views;
mod walk;

use alloc::borrow::Cow;
use alloc::vec::Vec;

pub use elements::{Element, Event, Leaf, Node, Role};
pub use error::TreeError;
pub use hunk::Hunk;
pub use kind::Kind;
pub use lines::{Encoding, Lines};
pub use reparse::{Changes, Outcome, Reparse};
pub use walk::{Children, Events};

use crate::base::{AsText, Shared, Terminal};
use crate::engine::{Dynamic, Language};
use crate::protocol::Lexemes;
use crate::recovery::{Repairs, Settings};
use crate::scanner::{Scan, Scanner, Token};
use crate::tables::{Names, Syntax};
use cursor::Scanning;
use grow::Stopped;
use lines::LineStarts;
use outside::{Outside, tokens_in};
use slots::Slot;
use store::Slots;
use text::OwnedText;

/// The index that stands for the top slot, which is not in the store.
const TOP: usize = usize::MAX;

/// A text and its syntax: every byte is in exactly one [`Leaf`], and every rule that matched is a
/// [`Node`]. Repetitions, options, groups and inline rules have no nodes of their own.
///
/// Text with errors has the tree of its repair, in which [`Leaf::role`] marks what was changed.
/// Nothing recurses on a tree, however deep it is. A clone shares the tree's memory, so it is a cheap
/// snapshot for another thread.
///
/// `{}` prints it on one line, without skipped text. `{:#}` prints an outline with spans.
///
/// ```
/// # use lrsub::Grammar;
/// # lrsub::grammar! {
/// #     grammar Sum;
/// #     skip r"\s+";
/// #     token NUM: i64 = r"[0-9]+";
/// #     pub rule sum -> i64 { term, a:sum "+" b:term => a + b }
/// #     rule term -> i64 { NUM, "(" sum ")" }
/// # }
/// let mut tree = Sum::tree("(1 + 2")?;
/// assert_eq!(tree.repairs().len(), 1);
///
/// tree.edit(6..6, ")")?;
/// assert!(tree.is_valid());
/// let inner = tree.elements_at(5).filter_map(|element| element.node()).last().unwrap();
/// assert_eq!(inner.to_string(), r#"(term NUM:"2")"#);
/// # Ok::<(), lrsub::tree::TreeError>(())
/// ```
#[derive(Clone)]
pub struct Tree {
    syntax: &'static Syntax,
    names: &'static Names,
    settings: Settings,
    text: Shared<OwnedText>,
    lines: Shared<LineStarts>,
    scanning: Shared<Scanning>,
    /// False if its tokens came from outside, so that `scanning` is of no use.
    is_scanned: bool,
    /// In the tree of a hunk: where each piece of skipped text ends, and its kind.
    skips: Vec<(usize, u8)>,
    slots: Slots,
    /// The slot above the start symbol and the end of the input.
    top: Slot,
    /// Its [`size`](Self::size) when it last had nothing to spare.
    fresh_size: usize,
    /// False if the text is no sentence and has no repair.
    is_parsed: bool,
    repairs: Repairs,
    /// The tokens that repairs left in some padding, each with the modes in front of its own padding.
    deleted: Vec<(Token, u32)>,
}

impl Tree {
    /// The tree of `text`. The loop that builds it is compiled for `G`, with its scanner and its tables.
    pub(crate) fn new<G: Language>(
        language: G::Handle,
        settings: Settings,
        text: &(impl AsText + ?Sized),
    ) -> Result<Self, TreeError> {
        let mut tree =
            Self::unbuilt(G::syntax(language), G::TREE_NAMES, settings, text, G::next_token)?;
        let limit = settings.memory_limit;
        tree.build::<G>(
            language,
            #[inline(always)]
            |scanner| G::next_token(scanner),
            None,
            limit,
        )
        .map_err(|_| TreeError::TooLarge { limit })?;
        Ok(tree)
    }

    /// The tree of the tokens of `source`, which must know its text.
    pub(crate) fn of_tokens<'input>(
        syntax: &'static Syntax,
        names: &'static Names,
        settings: Settings,
        mut source: impl Lexemes<'input>,
    ) -> Result<Self, TreeError> {
        let text = source.lexeme(Token::default()).text;
        source.text().ok_or(TreeError::NoText)?;
        let no_scanner: Scan = |_| Token::default();
        let mut tree = match text.is_checked().then(|| text.str(0..text.bytes().len())) {
            Some(Some(text)) => Self::unbuilt(syntax, names, settings, text, no_scanner),
            _ => Self::unbuilt(syntax, names, settings, text.bytes(), no_scanner),
        }?;
        tree.is_scanned = false;
        let limit = settings.memory_limit;
        // Only tokens that need a repair have to be kept, and those that cannot be read twice.
        let at_once = source.fork().map(|fork| tree.build_at_once(tokens_in(fork, text), limit));
        let built = match at_once {
            None | Some(Err(Stopped::Refused)) => {
                let outside = Outside::read(&mut source, text, limit)?;
                tree.build::<Dynamic>(syntax, no_scanner, Some(&outside), limit)
            }
            Some(built) => built,
        };
        built.map(|()| tree).map_err(|_| TreeError::TooLarge { limit })
    }

    fn unbuilt(
        syntax: &'static Syntax,
        names: &'static Names,
        settings: Settings,
        text: &(impl AsText + ?Sized),
        next_token: fn(&mut Scanner<'_>) -> Token,
    ) -> Result<Self, TreeError> {
        // Before the text is copied and scanned, which could take all the memory.
        TreeError::check_length(text.as_text().bytes().len())?;
        Ok(Self {
            syntax,
            names,
            // Edits are not held to the limit.
            settings: Settings { memory_limit: usize::MAX, ..settings },
            text: Shared::new(OwnedText::new(text)),
            lines: Shared::new(LineStarts::new(text.as_text().bytes())),
            scanning: Shared::new(Scanning::new(next_token)),
            is_scanned: true,
            skips: Vec::new(),
            slots: Slots::new(syntax),
            top: Slot::EMPTY,
            fresh_size: 0,
            is_parsed: false,
            repairs: Repairs::default(),
            deleted: Vec::new(),
        })
    }

    #[inline]
    fn slot(&self, index: usize) -> Slot {
        if index == TOP { self.top } else { self.slots.get(index) }
    }

    /// The node of the start rule. It covers the whole text.
    pub fn root(&self) -> Node<'_> {
        Node { tree: self, index: TOP, from: 0, start: 0, end: self.top.end(0) }
    }

    /// The text, with U+FFFD for bytes that are not UTF-8. If it came as a `&str`, this is free.
    pub fn text(&self) -> Cow<'_, str> {
        self.root().text()
    }

    /// The text, exactly.
    pub fn bytes(&self) -> &[u8] {
        self.text.bytes()
    }

    /// Whether the text is a sentence as it stands.
    pub fn is_valid(&self) -> bool {
        self.is_parsed && self.repairs.is_empty()
    }

    /// What is wrong with the text, as [`Grammar::repair`](crate::api::Grammar::repair) gives it, or after
    /// [`update`](Self::update) as that has found it.
    ///
    /// If it could only be mended with a token that may not be inserted, or a generalized grammar has
    /// spent its budget on it, there are none, although the tree is not valid. Then every token is a
    /// deleted leaf of the root.
    pub fn repairs(&self) -> &Repairs {
        &self.repairs
    }

    /// The nodes that hold the byte at `offset`, from the root inwards, and last its leaf. Past the
    /// end of the text there is only the root.
    pub fn elements_at(&self, offset: usize) -> impl Iterator<Item = Element<'_>> {
        let root = Element::Node(self.root());
        core::iter::successors(Some(root), move |outer| outer.node()?.children().next_past(offset))
    }

    /// The name that goes with a [`Node::id`] or a [`Leaf::id`]. Ids count from 0 without gaps, and
    /// change when the grammar does.
    pub fn name_of(&self, id: u16) -> Option<&'static str> {
        Some(match id.checked_sub(self.syntax.tables.terminal_count) {
            None if id == Terminal::END.0 => elements::SKIPPED,
            None => self.syntax.terminal(Terminal(id)).name,
            Some(0) => self.syntax.terminal(Terminal::INVALID).name,
            Some(rule) => match usize::from(rule).checked_sub(self.syntax.nonterminals.len()) {
                Some(skip) => self.syntax.lexicon.skip_names.get(skip)?,
                None => self.syntax.nonterminals[usize::from(rule)].name,
            },
        })
    }
}

/// Trees are equal if they have the same text, nodes, leaves and repairs.
impl PartialEq for Tree {
    fn eq(&self, other: &Self) -> bool {
        let key = |event| match event {
            Event::Enter(node) => Some((node.name(), node.id(), node.span(), None)),
            Event::Leaf(leaf) => Some((leaf.name(), leaf.id(), leaf.span(), Some(leaf.role()))),
            Event::Leave(_) => None,
        };
        (self.bytes(), self.is_valid(), &self.repairs)
            == (other.bytes(), other.is_valid(), &other.repairs)
            && self.root().events().map(key).eq(other.root().events().map(key))
    }
}

impl Eq for Tree {}

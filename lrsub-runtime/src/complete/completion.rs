//! A completion as users see it: a tree, and its leaves as text.

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use crate::tables::{Symbol, Syntax, TokenKind};

/// The text of a fragment. Its completions share it, unless the target has no atomics and so no `Arc`.
#[cfg(target_has_atomic = "ptr")]
pub(super) type SharedText = alloc::sync::Arc<str>;
#[cfg(not(target_has_atomic = "ptr"))]
pub(super) type SharedText = alloc::boxed::Box<str>;

/// What [`Grammar::complete`](crate::api::Grammar::complete) found.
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
/// let found = Sum::complete("2 ) +", 10).unwrap();
/// assert_eq!(found.list[0].to_string(), "( 2 ) + term");
/// assert!(found.list[0].after().map(|placeholder| placeholder.name()).eq(["term"]));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completions {
    /// Simplest first: by the number of placeholders, and then by the size of the tree.
    pub list: Vec<Completion>,
    /// Whether there are no others. If not, the limit or a budget has cut the list short.
    pub is_exhaustive: bool,
}

/// A fragment with the placeholders around it that make it a sentence.
///
/// It displays as text: the fragment as it was written, and each placeholder by its name.
#[derive(Clone)]
pub struct Completion {
    pub(super) syntax: &'static Syntax,
    /// From the top down and from left to right, so that no depth needs recursion.
    pub(super) entries: Vec<Entry>,
    pub(super) fragment: SharedText,
}

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Entry {
    pub symbol: Symbol,
    /// The bytes of the fragment that it covers, or `None` for a placeholder.
    pub span: Option<Range<usize>>,
    /// How many entries its subtree has.
    pub size: usize,
}

impl Completion {
    /// The start rule. Below it, only what holds a part of the fragment is spelled out.
    pub fn tree(&self) -> CompletionNode<'_> {
        CompletionNode { syntax: self.syntax, entries: &self.entries }
    }

    /// The placeholders before the fragment. An empty fragment has none.
    pub fn before(&self) -> impl Iterator<Item = CompletionNode<'_>> {
        self.placeholders(0..self.first_token())
    }

    /// The placeholders after the fragment.
    pub fn after(&self) -> impl Iterator<Item = CompletionNode<'_>> {
        self.placeholders(self.first_token()..self.entries.len())
    }

    fn first_token(&self) -> usize {
        let is_token = |it: &Entry| it.span.is_some() && matches!(it.symbol, Symbol::Terminal(_));
        self.entries.iter().position(is_token).unwrap_or(0)
    }

    fn placeholders(&self, range: Range<usize>) -> impl Iterator<Item = CompletionNode<'_>> {
        range.map(|index| self.tree().descendant(index)).filter(|node| node.is_placeholder())
    }
}

impl PartialEq for Completion {
    fn eq(&self, other: &Self) -> bool {
        (&self.entries, &self.fragment) == (&other.entries, &other.fragment)
    }
}

impl Eq for Completion {}

impl fmt::Display for Completion {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fragment = Some(&*self.fragment).filter(|text| !text.is_empty());
        let before = self.before().map(|node| node.name());
        let words: Vec<_> =
            before.chain(fragment).chain(self.after().map(|it| it.name())).collect();
        formatter.pad(&words.join(" "))
    }
}

impl fmt::Debug for Completion {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Completion").field(&self.tree()).finish()
    }
}

/// A rule, a token or a placeholder in the tree of a [`Completion`].
///
/// It displays with its children in brackets and its placeholders in angles: `sum[<sum> + NUM]`.
/// Repetitions and groups have no nodes of their own, unless they are placeholders.
#[derive(Clone, Copy)]
pub struct CompletionNode<'a> {
    syntax: &'static Syntax,
    entries: &'a [Entry],
}

impl<'a> CompletionNode<'a> {
    /// The name of its rule or its kind of token.
    pub fn name(self) -> &'static str {
        match self.entries[0].symbol {
            Symbol::Terminal(terminal) => self.syntax.terminal(terminal).name,
            Symbol::Nonterminal(nonterminal) => self.syntax.nonterminals[nonterminal.index()].name,
        }
    }

    /// Its kind, if it is a token or stands for one.
    pub fn token(self) -> Option<TokenKind> {
        match self.entries[0].symbol {
            Symbol::Terminal(terminal) => Some(TokenKind::new(self.syntax, terminal)),
            Symbol::Nonterminal(_) => None,
        }
    }

    /// Whether it lies outside the fragment, and is yet to be written.
    pub fn is_placeholder(self) -> bool {
        self.entries[0].span.is_none()
    }

    /// The bytes of the fragment that it covers, unless it is a placeholder.
    pub fn span(self) -> Option<Range<usize>> {
        self.entries[0].span.clone()
    }

    /// Its children, from left to right.
    pub fn children(self) -> impl Iterator<Item = CompletionNode<'a>> {
        let mut index = 1;
        core::iter::from_fn(move || {
            let child = (index < self.entries.len()).then(|| self.descendant(index))?;
            index += child.entries.len();
            Some(child)
        })
    }

    fn descendant(self, index: usize) -> Self {
        Self { entries: &self.entries[index..][..self.entries[index].size], ..self }
    }
}

impl fmt::Display for CompletionNode<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut ends, mut gap) = (Vec::new(), "");
        for index in 0..self.entries.len() {
            let node = self.descendant(index);
            formatter.write_str(core::mem::replace(&mut gap, " "))?;
            if node.is_placeholder() {
                write!(formatter, "<{}>", node.name())?;
            } else if node.token().is_some() {
                formatter.write_str(node.name())?;
            } else {
                write!(formatter, "{}[", node.name())?;
                ends.push(index + node.entries.len());
                gap = "";
            }
            while ends.pop_if(|end| *end == index + 1).is_some() {
                formatter.write_str("]")?;
                gap = " ";
            }
        }
        Ok(())
    }
}

impl fmt::Debug for CompletionNode<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

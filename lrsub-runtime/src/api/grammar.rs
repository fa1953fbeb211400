//! The trait through which a grammar is used.

use core::ops::Range;

use crate::api::{Actions, Anchor, Input, NoContext, Parser};
use crate::base::{AsText, Storage, Terminal};
use crate::engine::Language;
use crate::engine::lr::{Halt, Step};
use crate::error::Error;
use crate::protocol::{Scanned, Sink, Stop};
use crate::recovery::Recovered;
use crate::scanner::{Scanner, Token};
use crate::tables::{Names, Syntax, TokenKind};
#[cfg(feature = "alloc")]
use crate::tree::{Hunk, Tree, TreeError};

/// A grammar with its tables. `grammar!` and `#[derive(Grammar)]` implement it, and nothing else may.
///
/// A *sentence* is an input that the grammar accepts, and a *fragment* is any run of tokens from one.
/// Each method takes an [`Input`]: text, bytes, or tokens from outside. To set limits or to reuse
/// buffers, call the same methods on a [`Parser`].
///
/// | To get | With actions | With none |
/// |---|---|---|
/// | The verdict, or the first error | [`parse`](Self::parse) | [`recognize`](Self::recognize) |
/// | Every error, with a repair | [`recover`](Self::recover) | [`repair`](Self::repair) |
/// | Only errors that are certain | | [`errors`](Self::errors) |
/// | The verdict on a fragment | | [`check_fragment`](Self::check_fragment) |
///
/// ```
/// use lrsub::{Anchor, Grammar};
///
/// lrsub::grammar! {
///     grammar Sum;
///
///     skip r"\s+";
///     token NUM: i64 = r"[0-9]+";
///
///     pub rule sum -> i64 { term, a:sum "+" b:term => a + b }
///     rule term -> i64 { NUM, "(" sum ")" }
/// }
///
/// assert_eq!(Sum::parse("1 + (2 + 3)").unwrap(), 6);
/// assert_eq!(Sum::recover("1 + (2 + 3").value.unwrap(), 6);
/// assert_eq!(Sum::errors("1 + + 2 + (3 4)").count(), 2);
/// assert!(Sum::check_fragment("2) + (").is_ok());
///
/// let next = Sum::next_tokens("(1", Anchor::Start).unwrap();
/// assert!(next.map(|kind| kind.name()).eq(["+", ")"]));
/// ```
pub trait Grammar: Sized {
    /// The tables.
    #[doc(hidden)]
    const SYNTAX: &'static Syntax;

    /// What its trees call their nodes and fields.
    #[doc(hidden)]
    const __NAMES: &'static Names = &Names::NONE;

    /// Does what [`Scanner::next_token`] does, perhaps faster.
    #[doc(hidden)]
    #[inline(always)]
    fn scan(scanner: &mut Scanner<'_>) -> Token {
        scanner.next_token()
    }

    /// Does what [`Step::reduce`] does with one token of lookahead, perhaps faster.
    #[doc(hidden)]
    #[inline(always)]
    fn reduce_directly<S: Storage, P, K: Sink<P>>(
        step: &mut Step<'_, S>,
        next: Terminal,
        sink: &mut K,
    ) -> Result<Halt, Stop<K::Error>> {
        step.reduce(&Self::SYNTAX.tables, next, &[], sink)
    }

    /// A parser whose limits can be set and whose buffers are reused.
    fn parser() -> Parser<Self> {
        Parser::new()
    }

    /// Parses a sentence and gives the value of the start rule.
    ///
    /// # Errors
    /// At the first token with which no sentence goes on, or whose conversion or action fails. With
    /// a generalized grammar, also if the input has two derivations; then no action runs.
    fn parse<'input>(
        input: impl Input<'input, Self, Token = Self::Token>,
    ) -> Result<Self::Output, Error<Self::Error>>
    where
        Self: Actions<'input, Context: NoContext>,
    {
        Self::parser().parse(input)
    }

    /// Like [`parse`](Self::parse), for a grammar whose actions use a context.
    ///
    /// # Errors
    /// As for `parse`.
    fn parse_with<'input>(
        context: &mut Self::Context,
        input: impl Input<'input, Self, Token = Self::Token>,
    ) -> Result<Self::Output, Error<Self::Error>>
    where
        Self: Actions<'input>,
    {
        Self::parser().parse_with(context, input)
    }

    /// Parses the longest sentence at the start of a text. Gives its value, and the offset after its last
    /// token, where the rest begins. The rest need not scan, and no action runs on it.
    ///
    /// The tokens are those that the whole text has. A layout ends the line and closes the blocks where
    /// the sentence ends. The grammar must have its own scanner.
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
    /// assert_eq!(Sum::parse_prefix("1 + 2 + (3 apples").unwrap(), (3, 5));
    /// ```
    ///
    /// # Errors
    /// That of [`parse`](Self::parse), if no prefix is a sentence or the search runs into a limit. If the
    /// longest is ambiguous, or an action fails on it, no shorter one is tried.
    fn parse_prefix<'input>(
        text: &'input (impl AsText + ?Sized),
    ) -> Result<(Self::Output, usize), Error<Self::Error>>
    where
        Self: Actions<'input, Context: NoContext, Token = Scanned>,
    {
        Self::parser().parse_prefix(text)
    }

    /// Like [`parse_prefix`](Self::parse_prefix), for a grammar whose actions use a context.
    ///
    /// # Errors
    /// As for `parse_prefix`.
    fn parse_prefix_with<'input>(
        context: &mut Self::Context,
        text: &'input (impl AsText + ?Sized),
    ) -> Result<(Self::Output, usize), Error<Self::Error>>
    where
        Self: Actions<'input, Token = Scanned>,
    {
        Self::parser().parse_prefix_with(context, text)
    }

    /// Parses any input, by making the fewest edits around each error that give a sentence.
    ///
    /// Each action runs once, on the repaired input. A token that was put in has an empty span, and a
    /// text that matches its pattern. The same input always gets the same repairs.
    ///
    /// A conversion or an action that fails falls to the nearest `!` around it, and is listed in
    /// [`Recovered::failures`].
    ///
    /// For a lexer that reads what actions wrote, see [`Tokens::with_feedback`](super::Tokens::with_feedback).
    fn recover<'input>(
        input: impl Input<'input, Self, Token = Self::Token>,
    ) -> Recovered<Self::Output, Self::Error>
    where
        Self: Actions<'input, Context: NoContext>,
    {
        Self::parser().recover(input)
    }

    /// Like [`recover`](Self::recover), for a grammar whose actions use a context.
    fn recover_with<'input>(
        context: &mut Self::Context,
        input: impl Input<'input, Self, Token = Self::Token>,
    ) -> Recovered<Self::Output, Self::Error>
    where
        Self: Actions<'input>,
    {
        Self::parser().recover_with(context, input)
    }

    /// Finds the repairs that [`recover`](Self::recover) would make. It runs no action, so it needs no
    /// context.
    fn repair<'input>(input: impl Input<'input, Self>) -> Recovered<()> {
        Self::parser().repair(input)
    }

    /// Checks that the input is a sentence. It runs no action and converts no token.
    ///
    /// # Errors
    /// At the first token with which no sentence goes on.
    fn recognize<'input>(input: impl Input<'input, Self>) -> Result<(), Error> {
        Self::parser().recognize(input)
    }

    /// Checks, in linear time, that the input is a part of some sentence. An empty input is.
    ///
    /// Where precedence has settled conflicts, it never rejects a true fragment but may accept a false
    /// one. It judges tokens: text that was cut inside a string or a comment is another fragment. For
    /// such text there is `hunk`.
    ///
    /// # Errors
    /// At the first token with which the input is a part of no sentence.
    fn check_fragment<'input>(input: impl Input<'input, Self>) -> Result<(), Error> {
        Self::parser().check_fragment(input)
    }

    /// Like [`check_fragment`](Self::check_fragment), for the start or the end of a sentence.
    ///
    /// # Errors
    /// At the first token with which the input is no such part.
    fn check_anchored<'input>(
        input: impl Input<'input, Self>,
        anchor: Anchor,
    ) -> Result<(), Error> {
        Self::parser().check_anchored(input, anchor)
    }

    /// Exactly the tokens that may come after a fragment, or with [`Anchor::Start`] after a prefix.
    /// The end of input is among them if a sentence can end there.
    ///
    /// # Errors
    /// As for [`check_anchored`](Self::check_anchored).
    fn next_tokens<'input>(
        input: impl Input<'input, Self>,
        anchor: Anchor,
    ) -> Result<impl Iterator<Item = TokenKind> + Clone, Error> {
        Self::parser().next_tokens(input, anchor)
    }

    /// The shortest stretch of the input that ends with the token of `error` and is wrong in any
    /// context, so that any cure must edit it. `None` if only the start of the input makes it wrong, as
    /// with a bracket that closes nothing, or if the stretch is too long for [`Fixed`](crate::base::Fixed)
    /// buffers. For an error from [`errors`](Self::errors) in a text, it looks no further back than the
    /// error before it, so the stretches of all take linear time. Otherwise it reads the input up to the error.
    #[must_use]
    fn wrong_stretch<'input, E>(
        input: impl Input<'input, Self>,
        error: &Error<E>,
    ) -> Option<Range<usize>> {
        Self::parser().wrong_stretch(input, error)
    }

    /// The syntax errors of the input, found with no guess at a repair, so that none is a false one.
    ///
    /// After each error the token is dropped, and what follows is checked as the end of some sentence.
    fn errors<'input>(input: impl Input<'input, Self>) -> impl Iterator<Item = Error> {
        Self::parser().into_errors(input)
    }

    /// At most `limit` ways to make a sentence of a fragment, simplest first.
    ///
    /// They are the most general ones: what lies wholly outside the fragment stays a placeholder.
    /// No rule is wrapped in itself just to add placeholders, and of two alternatives that have come
    /// equally far only the shorter is finished. So there are finitely many.
    ///
    /// # Errors
    /// As for [`check_fragment`](Self::check_fragment), and [`Capacity`](crate::error::ErrorKind::Capacity) if
    /// the fragment has more derivations than fit the [`memory_budget`](Parser::memory_budget).
    #[cfg(feature = "alloc")]
    fn complete<'input>(
        input: impl Input<'input, Self>,
        limit: usize,
    ) -> Result<crate::complete::Completions, Error> {
        Self::parser().complete(input, limit)
    }

    /// The lossless syntax tree of a text, repaired if it has errors. It runs no action. The grammar
    /// must have its own scanner; for others there is [`tree_of_tokens`](Self::tree_of_tokens).
    ///
    /// # Errors
    /// Only if the text has 4 GiB or more.
    #[cfg(feature = "alloc")]
    fn tree(text: &(impl AsText + ?Sized)) -> Result<Tree, TreeError> {
        Self::parser().tree(text)
    }

    /// Checks some lines that were cut from a longer text, and gives their tree. They may begin and end
    /// inside a string, a comment or a mode. See [`Hunk`].
    ///
    /// # Errors
    /// Only if the text has 4 GiB or more.
    #[cfg(feature = "alloc")]
    fn hunk(text: &(impl AsText + ?Sized)) -> Result<Hunk, TreeError> {
        Self::parser().hunk(text)
    }

    /// Lists the tokens and the skipped text of any text, right or wrong. Every byte is in exactly one item.
    ///
    /// Nothing is built or repaired, and the text is read only as far as the items are. What is never closed
    /// has the kind that it begins like, and what begins like nothing is `$invalid`. The tokens that a layout
    /// implies have no text, and are left out.
    ///
    /// ```
    /// # use lrsub::Grammar;
    /// lrsub::grammar! {
    ///     grammar List;
    ///
    ///     skip r"\s+";
    ///     skip COMMENT = r"#.*";
    ///     token STRING = r"'[^'\n]*'";
    ///
    ///     pub rule list { "[" STRING* % "," "]" => () }
    /// }
    ///
    /// let names: Vec<_> = List::lex("]?'open\n# note").map(|item| item.name()).collect();
    /// assert_eq!(names, ["]", "$invalid", "STRING", "$skipped", "COMMENT"]);
    /// ```
    #[cfg(feature = "alloc")]
    fn lex(text: &(impl AsText + ?Sized)) -> impl Iterator<Item = super::Lexed> {
        Self::parser().lex(text)
    }

    /// Like [`tree`](Self::tree), for [`Tokens`](super::Tokens) that have their text. What lies between
    /// two tokens is one skipped leaf. The tree cannot be edited.
    ///
    /// A token may be empty. If it then lies inside a neighbour or beyond it, it is moved to its edge,
    /// and if a repair deletes it, it has no leaf.
    ///
    /// ```
    /// # use lrsub::{Grammar, Tokens};
    /// lrsub::grammar! {
    ///     grammar Nest;
    ///
    ///     tokens char;
    ///     token "(" = '(';
    ///     token ")" = ')';
    ///
    ///     pub rule nest { "(" nest? ")" => () }
    /// }
    ///
    /// let text = " ( ";
    /// let tree = Nest::tree_of_tokens(Tokens::new([(Ok::<_, ()>('('), 1..2)]).with_text(text))?;
    /// assert_eq!(tree.to_string(), r#"(nest "(" <inserted ")">)"#);
    /// assert_eq!(tree.root().leaves().map(|leaf| leaf.text()).collect::<String>(), text);
    /// # Ok::<(), lrsub::tree::TreeError>(())
    /// ```
    ///
    /// # Errors
    /// If there is no text or it has 4 GiB or more, if a token is no part of it, or if one starts before
    /// the end of an earlier one.
    #[cfg(feature = "alloc")]
    fn tree_of_tokens<'input>(tokens: impl Input<'input, Self>) -> Result<Tree, TreeError> {
        Self::parser().tree_of_tokens(tokens)
    }

    /// Runs the actions on a [`tree`](Self::tree), with no second parse. They get what
    /// [`recover`](Self::recover) gives them when it makes the repairs that the tree has.
    ///
    /// The value is an error too if the tree is of another grammar or entry point. An ambiguous text has the
    /// value of the tree's derivation. [`Recovered::is_least`] is set only if there is no repair.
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
    /// let mut tree = Sum::tree("1 + (2")?;
    /// tree.edit(0..1, "40")?;
    /// assert_eq!(Sum::run_actions(&tree).value.unwrap(), 42);
    /// # Ok::<(), lrsub::tree::TreeError>(())
    /// ```
    #[cfg(feature = "alloc")]
    fn run_actions<'input>(tree: &'input Tree) -> Recovered<Self::Output, Self::Error>
    where
        Self: Actions<'input, Context: NoContext, Token = Scanned>,
    {
        Self::parser().run_actions(tree)
    }

    /// Like [`run_actions`](Self::run_actions), for a grammar whose actions use a context.
    #[cfg(feature = "alloc")]
    fn run_actions_with<'input>(
        context: &mut Self::Context,
        tree: &'input Tree,
    ) -> Recovered<Self::Output, Self::Error>
    where
        Self: Actions<'input, Token = Scanned>,
    {
        Self::parser().run_actions_with(context, tree)
    }
}

impl<G: Grammar> Language for G {
    type Handle = ();

    const READS_TEXT: bool = !G::SYNTAX.lexicon.modes.is_empty();

    const TREE_NAMES: &'static Names = G::__NAMES;

    const MAY_HAVE_CONTEXT: bool = G::SYNTAX.has_context();

    const MAY_HAVE_READINGS: bool = G::SYNTAX.has_readings();

    const MAY_HAVE_HEADER: bool =
        Self::READS_TEXT && G::SYNTAX.lexicon.opening != G::SYNTAX.lexicon.modes[0].start;

    #[inline(always)]
    fn syntax((): ()) -> &'static Syntax {
        G::SYNTAX
    }

    #[inline(always)]
    fn next_token(scanner: &mut Scanner<'_>) -> Token {
        G::scan(scanner)
    }

    #[inline(always)]
    fn reduce_for<S: Storage, P, K: Sink<P>>(
        (): (),
        step: &mut Step<'_, S>,
        next: Terminal,
        sink: &mut K,
    ) -> Result<Halt, Stop<K::Error>> {
        G::reduce_directly(step, next, sink)
    }
}

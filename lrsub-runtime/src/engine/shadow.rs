//! A recogniser that reads along with a lexer, only to be asked what can come.
//!
//! So any driver can read a text whose tokens depend on the parser, however far it looks ahead and
//! however it keeps its own stacks.

use alloc::boxed::Box;
use core::ops::Range;

use super::generalized::{Hybrid, Keep};
use super::substring::{Roots, StackForest};
use super::{Driver, Recognizer};
use crate::base::{Heap, RuleId, StateId, Terminal};
use crate::lexer::{Context, Guide, Lexer};
use crate::protocol::{Limit, Verdict};
use crate::scanner::{Scan, Scanner, Token};
use crate::tables::{Syntax, Tables};

/// Stacks that can be set aside, and taken up again.
#[derive(Clone)]
pub(super) enum Store {
    Forest(StackForest<Heap>),
    /// Where several tokens decide, a graph takes even the ways that a later one rules out. So a forest
    /// reads along to give the verdicts, until stacks are set aside.
    Graph(Box<Hybrid>, Option<Box<StackForest<Heap>>>),
}

/// Some stacks of a [`Store`] that are set aside.
#[derive(Clone)]
pub(super) enum Parked {
    Roots(Roots),
    Tops(Range<usize>),
}

impl Store {
    /// With `start`, which is the depth limit, where a sentence begins, and else anywhere.
    pub fn new(syntax: &'static Syntax, start: Option<usize>) -> Self {
        let tables = &syntax.tables;
        // A forest can only tell the reductions of one stack.
        let tells_reductions = syntax.hooks.is_some_and(|hooks| !hooks.after_rules.is_empty());
        let graph = || Hybrid::new(tables, start, Keep::None).into();
        let mut forest = StackForest::default();
        forest.restart(start);
        match Driver::of(tables) {
            Driver::Lookahead if tells_reductions && start.is_some() => {
                Self::Graph(graph(), Some(forest.into()))
            }
            Driver::Lr | Driver::Lookahead => Self::Forest(forest),
            Driver::Generalized => Self::Graph(graph(), None),
        }
    }

    pub fn reductions(&mut self, tables: &Tables, next: Terminal, visit: &mut dyn FnMut(RuleId)) {
        match self {
            Self::Forest(forest) => forest.reductions(tables, next, visit),
            Self::Graph(graph, _) => graph.reductions(next, visit),
        }
    }

    /// Keeps the current stacks until [`release`](Self::release) is called.
    pub fn park(&mut self, tables: &Tables) -> Result<Parked, Limit> {
        Ok(match self {
            Self::Forest(forest) => Parked::Roots(forest.park(tables)?),
            Self::Graph(graph, judge) => {
                *judge = None;
                Parked::Tops(graph.park())
            }
        })
    }

    /// Makes the stacks of all of `parked` the current ones.
    pub fn resume(&mut self, parked: &[Parked]) -> Result<(), Limit> {
        match self {
            Self::Forest(forest) => Ok(forest.resume(parked.iter().filter_map(|it| match it {
                Parked::Roots(roots) => Some(*roots),
                Parked::Tops(_) => None,
            }))?),
            Self::Graph(graph, _) => {
                graph.resume(parked.iter().filter_map(|it| match it {
                    Parked::Tops(tops) => Some(tops.clone()),
                    Parked::Roots(_) => None,
                }));
                Ok(())
            }
        }
    }

    /// Gives up all stacks but the current ones.
    pub fn release(&mut self) {
        match self {
            Self::Forest(forest) => forest.is_pinned = false,
            Self::Graph(graph, _) => graph.release(),
        }
    }
}

impl Recognizer for Store {
    #[inline]
    fn read(&mut self, tables: &Tables, next: Terminal) -> Result<Verdict, Limit> {
        match self {
            Self::Forest(forest) => forest.read(tables, next),
            Self::Graph(graph, None) => graph.read(tables, next),
            Self::Graph(graph, Some(judge)) => match judge.read(tables, next)? {
                Verdict::Shifted => graph.read(tables, next),
                verdict => Ok(verdict),
            },
        }
    }

    fn admits(&mut self, tables: &Tables, next: Terminal) -> Result<bool, Limit> {
        match self {
            Self::Forest(forest) => forest.admits(tables, next),
            Self::Graph(graph, None) => graph.admits(tables, next),
            Self::Graph(_, Some(judge)) => judge.admits(tables, next),
        }
    }
}

/// A guide that knows the tokens so far. After one that cannot come, it takes the rest for a fragment.
#[derive(Clone)]
pub struct Shadow {
    syntax: &'static Syntax,
    stacks: Store,
    /// Whether some token could not come.
    pub is_lost: bool,
    /// See [`Guide::is_forgiving`].
    pub is_forgiving: bool,
}

impl Shadow {
    /// At the start of a sentence.
    pub fn new(syntax: &'static Syntax) -> Self {
        let stacks = Store::new(syntax, Some(usize::MAX));
        Self { syntax, stacks, is_lost: false, is_forgiving: false }
    }

    /// Anywhere in a sentence.
    pub fn anywhere(syntax: &'static Syntax) -> Self {
        Self { syntax, stacks: Store::new(syntax, None), is_lost: true, is_forgiving: false }
    }

    /// With one stack of these `states`, from the start state up.
    pub fn on_stack(syntax: &'static Syntax, states: impl Iterator<Item = StateId>) -> Self {
        let mut shadow = Self::new(syntax);
        shadow.stacks = match shadow.stacks {
            Store::Forest(_) => Store::Forest(StackForest::of_states(states)),
            Store::Graph(..) => Store::Graph(Hybrid::on_stack(&syntax.tables, states).into(), None),
        };
        shadow
    }

    /// About how many words a clone takes.
    pub fn size(&self) -> usize {
        match &self.stacks {
            Store::Forest(forest) => forest.size(),
            Store::Graph(graph, judge) => graph.size() + judge.as_ref().map_or(0, |it| it.size()),
        }
    }

    /// Reads a token.
    #[inline]
    pub fn read(&mut self, kind: Terminal) {
        let tables = &self.syntax.tables;
        if !matches!(self.stacks.read(tables, kind), Ok(Verdict::Shifted | Verdict::Accepted)) {
            (self.stacks, self.is_lost) = (Store::new(self.syntax, None), true);
            // If it is in no fragment either, the next token starts one.
            let _ = self.stacks.read(tables, kind);
        }
    }
}

impl Guide for Shadow {
    fn admits(&mut self, kind: Terminal) -> bool {
        self.stacks.admits(&self.syntax.tables, kind) == Ok(true)
    }

    fn reductions(&mut self, kind: Terminal, visit: &mut dyn FnMut(RuleId)) {
        self.stacks.reductions(&self.syntax.tables, kind, visit);
    }

    fn is_forgiving(&self) -> bool {
        self.is_forgiving
    }
}

/// A lexer with a shadow for its guide, which makes it as self-contained as a scanner.
#[derive(Clone)]
pub struct GuidedLexer {
    /// What gives the tokens.
    pub lexer: Lexer,
    /// What it asks.
    pub shadow: Shadow,
}

impl GuidedLexer {
    /// At the start of a sentence.
    pub fn new(syntax: &'static Syntax) -> Self {
        Self { lexer: Lexer::new(syntax, Context::default()), shadow: Shadow::new(syntax) }
    }

    /// Reads a token.
    #[inline]
    pub fn next(&mut self, scanner: &mut Scanner<'_>, scan: Scan) -> Token {
        let token = self.lexer.next(scanner, scan, &mut self.shadow);
        self.take(token, scanner.text());
        token
    }

    /// Takes `token`, which is the last that the lexer found in `text`.
    #[inline]
    pub fn take(&mut self, token: Token, text: &[u8]) {
        self.lexer.note(token, text, &mut self.shadow);
        self.shadow.read(token.kind);
    }
}

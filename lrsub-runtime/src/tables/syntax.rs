//! All that the runtime knows about one grammar.

use super::{Cells, Hidden, Hooks, Layout, Lists, Mistake, Tables};
use crate::base::{Nonterminal, RuleId, StateId, Terminal, saturate};
use crate::scanner::Lexicon;

/// A terminal or a nonterminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// A kind of token.
    Terminal(Terminal),
    /// The left side of some productions.
    Nonterminal(Nonterminal),
}

impl Symbol {
    fn decode(code: u16, terminal_count: u16) -> Self {
        match code.checked_sub(terminal_count) {
            Some(nonterminal) => Self::Nonterminal(Nonterminal(nonterminal)),
            None => Self::Terminal(Terminal(code)),
        }
    }
}

/// What recovery pays to edit a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Prices {
    /// To make it up, or 0 if that must never happen.
    pub insert: u8,
    /// To drop it.
    pub delete: u8,
    /// The least that a replacement costs which takes it out.
    pub take_out: u8,
    /// The least that a replacement costs which puts it in.
    pub put_in: u8,
}

/// What sort of token a reader takes a terminal for. People slip on some sorts more than on others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// One with many texts: a name, a number or a string.
    Value,
    /// A keyword that stands where a value can, as `true` does.
    Constant,
    /// Any other keyword.
    Word,
    /// An opening bracket.
    Opening,
    /// A closing bracket.
    Closing,
    /// A comma, a semicolon or a line end.
    Separator,
    /// Any other punctuation.
    Sign,
    /// A hidden terminal.
    Hole,
}

/// A kind of token.
#[derive(Debug)]
pub struct TerminalInfo {
    /// `NUM` for a named token, `+` for the literal `"+"`.
    pub name: &'static str,
    /// What messages call it: `` `+` ``, `NUM`, `a number`.
    pub display: &'static str,
    /// The text that it has when recovery makes it up.
    pub sample: &'static str,
    /// Whether `name` is the token's own text.
    pub is_literal: bool,
    /// What sort of token it is.
    pub shape: Shape,
    /// What recovery pays to edit it.
    pub prices: Prices,
}

/// The left side of some productions.
#[derive(Debug)]
pub struct NonterminalInfo {
    /// As the user wrote it.
    pub name: &'static str,
    /// Made for a repetition or a group. Trees put its children in its place.
    pub is_helper: bool,
}

/// A grammar's tables, scanner, names and productions.
#[derive(Debug)]
pub struct Syntax {
    /// What the drivers run on.
    pub tables: Tables,
    /// What the scanner runs on.
    pub lexicon: &'static Lexicon,
    /// Indexed by [`Terminal`].
    pub terminals: &'static [TerminalInfo],
    /// Indexed by [`Nonterminal`].
    pub nonterminals: &'static [NonterminalInfo],
    /// The right side of each rule. Nonterminals are numbered after the terminals.
    pub rights: Lists,
    /// For each state with a row, the rule and the dot of each item of its kernel.
    pub kernels: Lists,
    /// For each nonterminal, the rule that begins its cheapest insertion, or 0 if it has none.
    pub cheapest_rules: Cells,
    /// For each nonterminal, the price of that insertion, at most `u16::MAX`.
    pub cheapest_prices: Cells,
    /// A bit for each pair of terminals that can be neighbours. Empty if there are too many.
    pub neighbours: &'static [u8],
    /// The hidden terminals, if there are any.
    pub hidden: Option<&'static Hidden>,
    /// The tokens that open and close brackets, each followed by its [`Bracket`](super::Bracket).
    pub brackets: Cells,
    /// The known mistakes, in the order of the grammar.
    pub mistakes: &'static [Mistake],
    /// The tokens that line breaks imply, if there are any.
    pub layout: Option<&'static Layout>,
    /// The user's state, if there is one.
    pub hooks: Option<&'static Hooks>,
}

/// The part of a [`Syntax`] that an error keeps, so that the linker can drop the tables of drivers that
/// a program does not use.
#[derive(Clone, Copy, Debug)]
pub struct Vocabulary {
    pub(super) terminals: &'static [TerminalInfo],
    /// What the scanner runs on.
    pub lexicon: &'static Lexicon,
    pub(super) hidden: Option<&'static Hidden>,
}

impl Vocabulary {
    /// See [`Syntax::terminal`].
    #[inline]
    pub fn terminal(self, terminal: Terminal) -> &'static TerminalInfo {
        const INVALID: TerminalInfo = TerminalInfo {
            name: "$invalid",
            display: "invalid text",
            sample: "",
            is_literal: false,
            shape: Shape::Sign,
            prices: Prices { insert: 0, delete: 1, take_out: 1, put_in: 0 },
        };
        debug_assert!(
            terminal.index() < self.terminals.len() || terminal == Terminal::INVALID,
            "table fault: no {terminal:?}"
        );
        self.terminals.get(terminal.index()).unwrap_or(&INVALID)
    }
}

impl Syntax {
    /// Looks a terminal up. [`Terminal::INVALID`] has an entry too.
    #[cfg_attr(feature = "alloc", inline)]
    #[cfg_attr(not(feature = "alloc"), inline(never))]
    pub fn terminal(&self, terminal: Terminal) -> &'static TerminalInfo {
        self.vocabulary().terminal(terminal)
    }

    /// Whether tokens depend on more than the text and the scanner's modes, and so need a lexer.
    #[inline(always)]
    pub const fn has_context(&self) -> bool {
        cfg!(feature = "alloc") && (self.lexicon.has_conditions || self.layout.is_some())
    }

    /// Whether some tokens depend on what the parser can take.
    pub fn asks_parser(&self) -> bool {
        self.lexicon.has_conditions || self.layout.is_some_and(Layout::asks_parser)
    }

    /// Whether the tokens of a fragment may depend on the text around it.
    #[inline(always)]
    pub const fn has_readings(&self) -> bool {
        self.has_context() || self.lexicon.has_lookaheads
    }

    /// What messages need.
    #[inline]
    pub fn vocabulary(&self) -> Vocabulary {
        Vocabulary { terminals: self.terminals, lexicon: self.lexicon, hidden: self.hidden }
    }

    /// The right side of `rule`.
    pub fn right(
        &self,
        rule: RuleId,
    ) -> impl DoubleEndedIterator<Item = Symbol> + ExactSizeIterator + Clone + use<> {
        let terminal_count = self.tables.terminal_count;
        self.rights.get(rule.index()).iter().map(move |code| Symbol::decode(code, terminal_count))
    }

    /// The symbol at `index` of the right side of `rule`.
    #[cfg_attr(feature = "alloc", inline)]
    #[cfg_attr(not(feature = "alloc"), inline(never))]
    pub fn symbol(&self, rule: RuleId, index: usize) -> Symbol {
        Symbol::decode(self.rights.get(rule.index()).get(index), self.tables.terminal_count)
    }

    /// The productions that `state` is in the middle of, each with how many of its symbols are on
    /// the stack.
    #[cfg_attr(not(feature = "alloc"), inline(never))]
    #[cfg_attr(feature = "alloc", inline)]
    pub fn kernel(&self, state: StateId) -> impl Iterator<Item = (RuleId, usize)> + Clone + use<> {
        let only = self.tables.only_rule(state).map(|rule| (rule, self.tables.length(rule)));
        let cells = if only.is_some() { Cells(&[]) } else { self.kernels.get(state.index()) };
        (0..if only.is_some() { 1 } else { cells.count() / 2 }).map(move |item| {
            only.unwrap_or_else(|| (RuleId(cells.get(2 * item)), cells.get(2 * item + 1).into()))
        })
    }

    /// The symbol by which `state` is entered. The first state has none.
    pub fn symbol_before(&self, state: StateId) -> Option<Symbol> {
        let (rule, dot) = self.kernel(state).next()?;
        Some(self.symbol(rule, dot.checked_sub(1)?))
    }

    /// The tokens of the cheapest phrase of this kind, if it has one that is short.
    #[cfg(feature = "alloc")]
    pub fn cheapest_phrase(&self, symbol: Symbol) -> Option<alloc::vec::Vec<Terminal>> {
        const MAX_EXPANSION: usize = 256;
        let (mut kinds, mut pending) = (alloc::vec![], alloc::vec![symbol]);
        for _ in 0..MAX_EXPANSION {
            match pending.pop() {
                None => return Some(kinds),
                Some(Symbol::Terminal(kind)) => kinds.push(kind),
                Some(Symbol::Nonterminal(left)) => {
                    let rule = Some(self.cheapest_rules.get(left.index())).filter(|&it| it != 0)?;
                    pending.extend(self.right(RuleId(rule)).rev());
                }
            }
        }
        None
    }

    /// False only if `second` follows `first` in no sentence.
    #[cfg_attr(feature = "alloc", inline)]
    #[cfg_attr(not(feature = "alloc"), inline(never))]
    pub fn can_follow(&self, first: Terminal, second: Terminal) -> bool {
        let count = self.tables.terminal_count;
        if first.0 >= count || second.0 >= count {
            return false;
        }
        let bit = u32::from(first.0) * u32::from(count) + u32::from(second.0);
        self.neighbours.get(saturate(bit / 8)).is_none_or(|byte| byte >> (bit % 8) & 1 == 1)
    }
}

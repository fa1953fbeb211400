//! The one form that every reader lowers a grammar to: plain productions over numbered symbols.

mod hidden;
mod layout;
mod lexicon;
mod mistake;

pub use layout::{Layout, LayoutRole};
pub use lexicon::{ModeId, ModeSwitch, NamedPattern, Pattern, PatternKind};
pub use mistake::{Mistake, Piece};

use lrsub_runtime::base::Escaped;

use crate::diagnostic::Place;
use crate::{Nonterminal, RuleId, Terminal};

/// A terminal or a nonterminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// A kind of token.
    Terminal(Terminal),
    /// The left side of some productions.
    Nonterminal(Nonterminal),
}

/// What happens when a production meets a token of its own precedence level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    /// Reduce.
    Left,
    /// Shift.
    Right,
    /// Neither: the input is wrong.
    Nonassoc,
    /// The conflict stays (yacc's `%precedence`).
    Unspecified,
}

/// How tightly a token or a production binds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Precedence {
    /// Higher binds tighter.
    pub level: u32,
    /// What decides within the level.
    pub associativity: Associativity,
}

/// What recovery pays to edit a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Costs {
    /// `None` if recovery must never make this token up.
    pub insert: Option<u8>,
    /// The price of dropping it.
    pub delete: u8,
    /// The least price of a replacement that takes it out or puts it in. With `None`, those are
    /// priced like `delete` and `insert`.
    pub replace: Option<u8>,
}

impl Default for Costs {
    fn default() -> Self {
        Self { insert: Some(1), delete: 1, replace: None }
    }
}

/// A kind of token.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TerminalInfo {
    /// `NUM` for a named token, `+` for the literal `"+"`.
    pub name: String,
    /// Whether `name` is the token's own text.
    pub is_literal: bool,
    /// What messages call it, if not by its name.
    pub display: Option<String>,
    /// How tightly it binds.
    pub precedence: Option<Precedence>,
    /// What recovery pays to edit it.
    pub costs: Costs,
    /// The text that recovery gives it, if the grammar names one.
    pub sample: Option<String>,
    /// The rule that it stands for, if it is one that [`Grammar::with_hidden`] has added.
    pub stands_for: Option<Nonterminal>,
    /// Its declaration, or its first use.
    pub place: Place,
}

impl TerminalInfo {
    /// What messages about an input call it: `` `+` ``, `NUM`, `a number`.
    pub fn shown(&self) -> String {
        let quote = if self.is_literal { "`" } else { "" };
        let by_name = || format!("{quote}{}{quote}", Escaped(self.name.as_bytes()));
        self.display.clone().unwrap_or_else(by_name)
    }
}

/// The left side of some productions.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct NonterminalInfo {
    /// As the user wrote it: `expr`, `item*`, `list<expr>`.
    pub name: String,
    /// Made by a reader for a repetition or a group. Trees put its children in its place.
    pub is_helper: bool,
    /// What messages call it, if they name it at all.
    pub display: Option<String>,
    /// Whether it has a `!`, which is none of [`Grammar::rules`].
    pub has_hole: bool,
    /// Its declaration, or its first use.
    pub place: Place,
}

/// One production.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rule {
    /// What it makes.
    pub left: Nonterminal,
    /// What it is made of.
    pub right: Vec<Symbol>,
    /// Settled by the reader: the one asked for, or else that of the last terminal.
    pub precedence: Option<Precedence>,
    /// Tokens on which this production gives way to any other action, before precedence is asked.
    pub yields_to: Vec<Terminal>,
    /// Of the reductions that precedence leaves, the highest wins. Below 0 it also loses to a shift.
    pub priority: i32,
    /// Whether a parser that makes values has more to do for it than to pass one on.
    pub has_action: bool,
    /// The alternative that it comes from.
    pub place: Place,
    /// Where each symbol of `right` is written, if the reader says.
    pub symbol_places: Vec<Place>,
    /// The `#[prec]` that gave it its precedence. A yacc file's `%prec` is not noted.
    pub precedence_place: Option<Place>,
}

impl Rule {
    /// Whether it has anything that could settle a conflict.
    pub fn declares_choices(&self) -> bool {
        self.precedence.is_some() || !self.yields_to.is_empty() || self.priority != 0
    }

    /// The best place for a message about the symbol at `position`.
    pub fn place_of(&self, position: usize) -> Place {
        self.symbol_places.get(position).copied().unwrap_or(self.place)
    }
}

/// A context-free grammar with its tokens.
///
/// The first terminal, nonterminal and rule are [`Terminal::END`], [`Nonterminal::ACCEPT`] and
/// [`RuleId::ACCEPT`]. Ids never change, so useless rules stay here and analysis passes over them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grammar {
    /// Indexed by [`Terminal`].
    pub terminals: Vec<TerminalInfo>,
    /// Indexed by [`Nonterminal`].
    pub nonterminals: Vec<NonterminalInfo>,
    /// Indexed by [`RuleId`].
    pub rules: Vec<Rule>,
    /// What the scanner matches. Empty when tokens come from elsewhere.
    pub patterns: Vec<Pattern>,
    /// What those can refer to.
    pub named_patterns: Vec<NamedPattern>,
    /// The names of skipped text.
    pub skip_names: Vec<String>,
    /// The names of the scanner's modes, indexed by [`ModeId`].
    pub modes: Vec<String>,
    /// What people are known to write by mistake.
    pub mistakes: Vec<Mistake>,
    /// The tokens that line breaks imply.
    pub layout: Option<Layout>,
    /// Where a state of the user's own is declared, on which some tokens depend.
    pub state: Option<Place>,
}

impl Default for Grammar {
    /// A grammar that still needs symbols, rules and [`Grammar::set_start`].
    fn default() -> Self {
        let display = Some("end of input".to_owned());
        Self {
            terminals: vec![TerminalInfo { name: "$end".into(), display, ..Default::default() }],
            nonterminals: vec![NonterminalInfo { name: "$accept".into(), ..Default::default() }],
            rules: vec![Rule::default()],
            patterns: Vec::new(),
            named_patterns: Vec::new(),
            skip_names: Vec::new(),
            modes: vec!["main".to_owned()],
            mistakes: Vec::new(),
            layout: None,
            state: None,
        }
    }
}

impl Grammar {
    /// The most terminals, nonterminals or rules. Readers refuse a grammar before it has more.
    pub const MAX_COUNT: usize = 16_000;
    /// The most symbols in one production. Readers refuse more.
    pub const MAX_RULE_LENGTH: usize = 255;

    /// Adds a terminal.
    pub fn add_terminal(&mut self, info: TerminalInfo) -> Terminal {
        self.terminals.push(info);
        Terminal::new(self.terminals.len() - 1)
    }

    /// Adds a nonterminal.
    pub fn add_nonterminal(&mut self, info: NonterminalInfo) -> Nonterminal {
        self.nonterminals.push(info);
        Nonterminal::new(self.nonterminals.len() - 1)
    }

    /// Adds a production.
    pub fn add_rule(&mut self, rule: Rule) -> RuleId {
        self.rules.push(rule);
        RuleId::new(self.rules.len() - 1)
    }

    /// Makes `start` the symbol that sentences derive from. Each entry point gets its own tables.
    pub fn set_start(&mut self, start: Nonterminal) {
        self.rules[RuleId::ACCEPT.index()].right =
            vec![Symbol::Nonterminal(start), Symbol::Terminal(Terminal::END)];
    }

    /// The symbol that sentences derive from, once it is set.
    pub fn start(&self) -> Option<Nonterminal> {
        match self.rule(RuleId::ACCEPT).right.first() {
            Some(&Symbol::Nonterminal(start)) => Some(start),
            _ => None,
        }
    }

    /// Looks a terminal up.
    pub fn terminal(&self, terminal: Terminal) -> &TerminalInfo {
        &self.terminals[terminal.index()]
    }

    /// Looks a nonterminal up.
    pub fn nonterminal(&self, nonterminal: Nonterminal) -> &NonterminalInfo {
        &self.nonterminals[nonterminal.index()]
    }

    /// Looks a production up.
    pub fn rule(&self, rule: RuleId) -> &Rule {
        &self.rules[rule.index()]
    }

    /// Whether only the layout gives tokens of this `kind`.
    pub fn is_unwritten(&self, kind: Terminal) -> bool {
        self.layout.as_ref().is_some_and(|layout| layout.has(kind, LayoutRole::Unwritten))
    }

    /// The precedence that a production has when it asks for none: that of its last terminal.
    pub fn implied_precedence(&self, right: &[Symbol]) -> Option<Precedence> {
        right.iter().rev().find_map(|symbol| match *symbol {
            Symbol::Terminal(terminal) => Some(self.terminal(terminal).precedence),
            Symbol::Nonterminal(_) => None,
        })?
    }

    /// A symbol as a grammar spells it: `expr`, `NUM`, `"+"`.
    pub fn spell(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Nonterminal(nonterminal) => self.nonterminal(nonterminal).name.clone(),
            Symbol::Terminal(terminal) => match self.terminal(terminal) {
                TerminalInfo { name, is_literal: true, .. } => format!("{name:?}"),
                TerminalInfo { name, .. } => name.clone(),
            },
        }
    }
}

//! The tables together with the names, productions and prices that the drivers need.

use lrsub_runtime::scanner::Lexicon;
use lrsub_runtime::tables::{self as runtime, Prices, Shape};

use super::arrays::{Lists, leak_cells};
use super::{Hidden, Tables, brackets, prices, shapes};
use crate::Terminal;
use crate::analysis::Analysis;
use crate::automaton::{Automaton, Decision, Move};
use crate::grammar::{Grammar, Layout, Mistake, NonterminalInfo, Piece, Symbol};
use crate::scanner::Dfa;

/// With more terminals than this, the table of neighbours is left out.
const MAX_NEIGHBOURED: usize = 1024;

/// See [`runtime::TerminalInfo`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the runtime's type explains the fields")]
pub struct TerminalInfo {
    pub name: String,
    pub display: String,
    pub sample: String,
    pub is_literal: bool,
    pub shape: Shape,
    pub prices: Prices,
}

/// See [`runtime::Syntax`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the runtime's type explains the fields")]
pub struct Syntax {
    pub tables: Tables,
    pub terminals: Vec<TerminalInfo>,
    pub nonterminals: Vec<NonterminalInfo>,
    pub rights: Lists,
    pub cheapest_rules: Vec<u16>,
    pub cheapest_prices: Vec<u16>,
    pub neighbours: Vec<u8>,
    pub hidden: Option<Hidden>,
    pub brackets: Vec<u16>,
    pub mistakes: Vec<Mistake>,
    pub layout: Option<Layout>,
}

impl Syntax {
    pub(crate) fn new(
        grammar: &Grammar,
        analysis: &Analysis,
        automaton: &Automaton,
        tables: Tables,
        dfa: &Dfa,
    ) -> Self {
        let mut terminals: Vec<_> = (0..grammar.terminals.len())
            .map(|index| terminal(grammar, dfa, Terminal::new(index)))
            .collect();
        let mut priced: Vec<_> = terminals.iter().map(|info| info.prices).collect();
        let (cheapest_rules, cheapest_prices): (Vec<_>, _) =
            prices::price_phrases(grammar, analysis, &mut priced).into_iter().unzip();
        terminals.iter_mut().zip(priced).for_each(|(info, prices)| info.prices = prices);
        for hole in (grammar.token_count()..terminals.len()).map(Terminal::new) {
            let sample = shapes::hole_sample(grammar, hole, &terminals, &cheapest_rules, dfa);
            terminals[hole.index()].sample = sample.unwrap_or_default();
        }
        let code = |symbol: &Symbol| match *symbol {
            Symbol::Terminal(terminal) => terminal.0,
            Symbol::Nonterminal(nonterminal) => tables.terminal_count + nonterminal.0,
        };
        Self {
            rights: grammar.rules.iter().map(|rule| rule.right.iter().map(code)).collect(),
            nonterminals: grammar.nonterminals.clone(),
            neighbours: neighbours(grammar.terminals.len(), automaton),
            hidden: Hidden::new(grammar, analysis),
            brackets: brackets::brackets(grammar, analysis),
            mistakes: grammar.mistakes.clone(),
            layout: grammar.layout.clone(),
            tables,
            terminals,
            cheapest_rules,
            cheapest_prices,
        }
    }

    /// The form that the drivers run on. Its memory is never freed.
    pub fn leak(&self, lexicon: &'static Lexicon) -> &'static runtime::Syntax {
        let text = |text: &String| -> &'static str { text.clone().leak() };
        let terminal = |info: &TerminalInfo| runtime::TerminalInfo {
            name: text(&info.name),
            display: text(&info.display),
            sample: text(&info.sample),
            is_literal: info.is_literal,
            shape: info.shape,
            prices: info.prices,
        };
        let nonterminal = |info: &NonterminalInfo| runtime::NonterminalInfo {
            name: text(&info.name),
            is_helper: info.is_helper,
        };
        let piece = |piece: &Piece| match piece {
            Piece::Text(written) => runtime::Piece::Text(text(written)),
            Piece::Token(terminal) => runtime::Piece::Token(*terminal),
        };
        let mistake = |mistake: &Mistake| runtime::Mistake {
            pattern: mistake.pattern.iter().map(piece).collect::<Vec<_>>().leak(),
            meant: mistake.meant,
            message: text(&mistake.message),
        };
        Box::leak(Box::new(runtime::Syntax {
            tables: self.tables.leak(),
            lexicon,
            terminals: self.terminals.iter().map(terminal).collect::<Vec<_>>().leak(),
            nonterminals: self.nonterminals.iter().map(nonterminal).collect::<Vec<_>>().leak(),
            rights: self.rights.leak(),
            kernels: self.tables.kernels.leak(),
            cheapest_rules: leak_cells(&self.cheapest_rules),
            cheapest_prices: leak_cells(&self.cheapest_prices),
            neighbours: self.neighbours.clone().leak(),
            hidden: self.hidden.as_ref().map(Hidden::leak),
            brackets: leak_cells(&self.brackets),
            mistakes: self.mistakes.iter().map(mistake).collect::<Vec<_>>().leak(),
            layout: self.layout.as_ref().map(Layout::leak),
            hooks: None,
        }))
    }
}

fn terminal(grammar: &Grammar, dfa: &Dfa, terminal: Terminal) -> TerminalInfo {
    let info = grammar.terminal(terminal);
    let is_hidden = grammar.is_hidden(terminal);
    let sample = match terminal {
        Terminal::END => None,
        _ if is_hidden => None,
        _ if grammar.is_unwritten(terminal) => Some(String::new()),
        _ if grammar.patterns.is_empty() => {
            Some(info.sample.as_ref().unwrap_or(&info.name).clone())
        }
        _ => dfa.sample(terminal),
    };
    TerminalInfo {
        name: info.name.clone(),
        display: info.shown(),
        is_literal: info.is_literal,
        shape: shapes::shape(grammar, terminal, sample.as_deref().unwrap_or_default()),
        prices: if is_hidden {
            prices::HIDDEN
        } else if grammar.is_unwritten(terminal) {
            Prices { put_in: 0, ..prices::prices(info.costs, true) }
        } else {
            prices::prices(info.costs, sample.is_some())
        },
        sample: sample.unwrap_or_default(),
    }
}

/// One terminal can follow another only if some state that the other leads to has an action on it.
fn neighbours(count: usize, automaton: &Automaton) -> Vec<u8> {
    if count > MAX_NEIGHBOURED {
        return Vec::new();
    }
    let mut entered_by = vec![None; automaton.states.len()];
    for (terminal, decision) in automaton.states.iter().flat_map(|state| &state.actions) {
        for step in decision.cases().flat_map(Decision::moves) {
            if let Move::Shift(state) = step {
                entered_by[state.index()] = Some(terminal.index());
            }
        }
    }
    let mut bits = vec![0; (count * count).div_ceil(8)];
    for (state, first) in automaton.states.iter().zip(entered_by) {
        let Some(first) = first else { continue };
        for bit in state.actions.iter().map(|(second, _)| first * count + second.index()) {
            bits[bit / 8] |= 1 << (bit % 8);
        }
    }
    bits
}

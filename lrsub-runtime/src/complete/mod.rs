//! The most general completions of a fragment: Rekers and Koorn, *Substring Parsing for Arbitrary
//! Context-Free Grammars*, section 5.
//!
//! The generalized driver reads the fragment, on tables of either kind, and keeps every derivation.
//! A reduction that reaches below the fragment leaves placeholders for what it misses. At the end,
//! the productions that are under way are finished with placeholders too.
//!
//! The paper's rules 1 and 2, which bar endless completions, are in `search`, and its rule 3 is
//! `simplest_items`. It applies them while it parses. Here the forest keeps every derivation and they
//! are applied as completions are drawn from it, which lets the simplest come first.

mod completion;
mod costs;
mod memory;
mod outline;
mod search;

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::convert::Infallible;

pub use completion::{Completion, CompletionNode, Completions};
pub(crate) use outline::{Certainty, Step, outline};

use crate::base::{RuleId, StateId, Terminal};
use crate::engine::Recognizer;
use crate::engine::generalized::forest::{Event, ParseForest, Part};
use crate::engine::generalized::{Graph, Keep};
use crate::protocol::{Cause, Failure, Source};
use crate::scanner::Token;
use crate::tables::{Symbol, Syntax};
use completion::{Entry, SharedText};
use costs::Costs;
use memory::Memory;
use search::Search;

/// The bytes of an [`Entry`], as [`Memory`] counts them.
const BYTES_PER_ENTRY: usize = 40;

/// At most `limit` completions of the fragment in `source`, within a `budget` of bytes.
pub(crate) fn complete(
    syntax: &'static Syntax,
    source: &mut dyn Source,
    limit: usize,
    budget: usize,
) -> Result<Completions, Failure<Infallible>> {
    let mut tokens = Vec::new();
    let read = core::iter::repeat_with(|| source.next_token()).inspect(|&it| tokens.push(it));
    let (mut graph, memory) =
        derive(syntax, read.take_while(|it| it.kind != Terminal::END), budget)?;
    let end = tokens.pop().unwrap_or_default();
    let fragment = spell(syntax, &tokens, source.text());
    let completion = |entries| Completion { syntax, entries, fragment: fragment.clone() };
    if tokens.is_empty() {
        let start = syntax.right(RuleId::ACCEPT).take(limit.min(1));
        let list = start.map(|symbol| completion(vec![Entry { symbol, span: None, size: 1 }]));
        return Ok(Completions { list: list.collect(), is_exhaustive: limit > 0 });
    }
    let root = graph.finish(|state| simplest_items(syntax, state));
    let index = tokens.len();
    let root = root.map_err(|limit| Failure { token: end, index, cause: Cause::Limit(limit) })?;
    let Part::Node(root_node) = root else {
        return Ok(Completions { list: Vec::new(), is_exhaustive: true });
    };
    let (forest, placeholders) = (&graph.forest, &Placeholders::new(syntax));
    let costs = &Costs::new(forest, placeholders);
    let mut search =
        Search::new(forest, root_node, placeholders, costs, memory.beside_graph(graph.entries()));
    let mut list = Vec::new();
    while let Some(mut choices) = search.next_choices() {
        if list.len() == limit {
            return Ok(Completions { list, is_exhaustive: false });
        }
        let choose =
            |node| choices.pop_if(|it| it.0 == node).map_or(costs.best_way(node), |it| it.1);
        let mut entries = entries(forest, forest.walk(root, choose), placeholders, &tokens);
        entries.shrink_to_fit();
        search.memory.take(entries.len(), BYTES_PER_ENTRY);
        list.push(completion(entries));
    }
    if list.is_empty() && limit > 0 && !search.is_over() {
        // The cheapest derivation needs no search.
        let events = forest.walk(root, |node| costs.best_way(node));
        list.push(completion(entries(forest, events, placeholders, &tokens)));
    }
    Ok(Completions { list, is_exhaustive: search.is_over() })
}

/// Reads the `tokens` of a fragment into a graph that keeps every derivation.
fn derive(
    syntax: &'static Syntax,
    tokens: impl Iterator<Item = Token>,
    budget: usize,
) -> Result<(Graph, Memory), Failure<Infallible>> {
    let tables = &syntax.tables;
    let (mut graph, mut memory) = (Graph::new(tables, None, Keep::All), Memory::new(budget));
    for (index, token) in tokens.enumerate() {
        memory.add_token();
        graph.max_entries = memory.graph_entries();
        let verdict = graph.read(tables, token.kind);
        graph.go_on(tables, verdict, token, index)?;
    }
    Ok((graph, memory))
}

/// Rule 3 of the paper: of the productions that have one left side and have come equally far, only
/// the shortest are finished.
fn simplest_items(syntax: &Syntax, state: StateId) -> impl Iterator<Item = (RuleId, usize)> {
    let (tables, kernel) = (&syntax.tables, syntax.kernel(state));
    kernel.clone().filter(move |&(rule, dot)| {
        let mut rivals = kernel.clone().filter(|rival| rival.1 == dot).map(|rival| rival.0);
        !rivals.any(|it| {
            tables.left(it) == tables.left(rule) && tables.length(it) < tables.length(rule)
        })
    })
}

/// The fragment as it was written, or else the names of its tokens.
fn spell(syntax: &Syntax, tokens: &[Token], text: Option<&[u8]>) -> SharedText {
    let written = || text?.get(tokens.first()?.start..tokens.last()?.end);
    match written() {
        Some(bytes) => String::from_utf8_lossy(bytes).into(),
        None => tokens
            .iter()
            .map(|it| syntax.terminal(it.kind).name)
            .collect::<Vec<_>>()
            .join(" ")
            .into(),
    }
}

/// Knows which symbols a part of a forest leaves to be written.
struct Placeholders {
    syntax: &'static Syntax,
    /// For each nonterminal, whether it is a helper with nothing in it, such as a mid-rule action.
    is_blank: Vec<bool>,
}

impl Placeholders {
    fn new(syntax: &'static Syntax) -> Self {
        let tables = &syntax.tables;
        let mut is_blank: Vec<_> = syntax.nonterminals.iter().map(|info| info.is_helper).collect();
        for rule in (0..tables.lengths.len()).map(RuleId::new) {
            is_blank[tables.left(rule).index()] &= tables.length(rule) == 0;
        }
        Self { syntax, is_blank }
    }

    fn of(&self, part: Part) -> impl DoubleEndedIterator<Item = Symbol> {
        let (rule, skipped, taken) = match part {
            Part::Before(rule, count) => (rule, 0, count.into()),
            Part::End(rule, dot) => (rule, dot.into(), usize::MAX),
            Part::Nothing | Part::Token | Part::Node(_) => (RuleId::ACCEPT, 0, 0),
        };
        let is_blank =
            |symbol| matches!(symbol, Symbol::Nonterminal(it) if self.is_blank[it.index()]);
        self.syntax.right(rule).skip(skipped).take(taken).filter(move |&symbol| !is_blank(symbol))
    }
}

/// The tree of the derivation that `events` go through.
fn entries(
    forest: &ParseForest,
    events: impl Iterator<Item = Event>,
    placeholders: &Placeholders,
    tokens: &[Token],
) -> Vec<Entry> {
    let (mut entries, mut position) = (Vec::<Entry>::new(), 0);
    // The entry of each nonterminal that is under way, unless it is a helper.
    let mut open: Vec<Option<usize>> = Vec::new();
    for event in events {
        let Event::Enter(part) = event else {
            if let Some(Some(index)) = open.pop() {
                let size = entries.len() - index;
                entries[index].size = size;
            }
            continue;
        };
        let span = match &tokens[position..][..forest.width(part) as usize] {
            [only] => only.start..only.end,
            [first, .., last] => first.start..last.end,
            [] => tokens[position.saturating_sub(1)].end..tokens[position.saturating_sub(1)].end,
        };
        let leaf = |symbol, span| Entry { symbol, span, size: 1 };
        match part {
            Part::Token => {
                entries.push(leaf(Symbol::Terminal(tokens[position].kind), Some(span)));
                position += 1;
            }
            Part::Node(node) => {
                let Some(symbol) = forest.node(node).symbol else { continue };
                let is_helper = placeholders.syntax.nonterminals[symbol.index()].is_helper;
                let is_shown = !is_helper || entries.is_empty();
                open.push(is_shown.then_some(entries.len()));
                entries.extend(is_shown.then(|| leaf(Symbol::Nonterminal(symbol), Some(span))));
            }
            _ => entries.extend(placeholders.of(part).map(|symbol| leaf(symbol, None))),
        }
    }
    entries
}

//! The tokens that close all that is open on a stack, found with no search of the tables.
//!
//! Each state knows the productions that it is in the middle of. Finishing one that has two or more
//! symbols on the stack makes the stack lower. Finishing one that has a single symbol only changes the
//! top, so the cheapest chain of those is looked for first. The work is linear in the stack's height.

use super::change::Change;
use super::draft::Draft;
#[cfg(feature = "alloc")]
use super::lookup::Lookup;
use super::trial::{Frame, Seeds};
use crate::base::{Buffer, Full, Nonterminal, RuleId, StateId, Storage, Terminal};
use crate::tables::{Symbol, Syntax};

/// A production that has been finished, in the search for a way down.
#[derive(Clone, Copy)]
struct Finished {
    rule: RuleId,
    left: Nonterminal,
    dot: u8,
    is_open: bool,
    /// The one that was finished before it, if any.
    previous: Option<u16>,
    price: u32,
}

/// Adds to `script` insertions at the token `at` that finish a sentence, for the top stack of `seeds`.
/// It stops early once it has added `enough`, or at a token that may not be inserted.
pub fn complete<S: Storage>(
    draft: &Draft<'_>,
    seeds: Seeds<'_>,
    at: usize,
    enough: usize,
    script: &mut impl Buffer<Change>,
) -> Result<(), Full> {
    let (syntax, known) = (draft.syntax, script.len());
    let Frame { state: mut top, mut below, .. } = seeds.frame(seeds.top);
    let (mut finished, mut symbols) = (S::Tokens::default(), S::Tokens::default());
    while script.len() - known < enough
        && let Some(last) = way_down(draft, seeds.state(below), top, &mut finished)?
    {
        let mut step = Some(&last);
        while let Some(&Finished { rule, dot, previous, .. }) = step {
            push_rest(syntax, rule, dot.into(), &mut symbols)?;
            step = previous.and_then(|index| finished.get(usize::from(index)));
        }
        while let Some(symbol) = symbols.pop() {
            match symbol {
                _ if price(syntax, symbol) == Some(0) => {}
                Symbol::Terminal(terminal) => script.try_push(Change::insert(at, terminal))?,
                Symbol::Nonterminal(left) => {
                    let rule = RuleId(syntax.cheapest_rules.get(left.index()));
                    push_rest(syntax, rule, 0, &mut symbols)?;
                }
            }
        }
        if last.rule == RuleId::ACCEPT {
            break;
        }
        for _ in 1..last.dot {
            below = seeds.frame(below).below;
        }
        top = draft.lookup.goto(seeds.state(below), last.left);
    }
    Ok(())
}

/// Pushes the symbols of `rule` from `dot` on, the last one first.
fn push_rest(
    syntax: &Syntax,
    rule: RuleId,
    dot: usize,
    symbols: &mut impl Buffer<Symbol>,
) -> Result<(), Full> {
    for index in (dot..syntax.tables.length(rule)).rev() {
        symbols.try_push(syntax.symbol(rule, index))?;
    }
    Ok(())
}

/// Dijkstra's algorithm, for the cheapest chain of productions that takes `under` off the stack.
fn way_down(
    draft: &Draft<'_>,
    under: StateId,
    mut top: StateId,
    finished: &mut impl Buffer<Finished>,
) -> Result<Option<Finished>, Full> {
    finished.clear();
    let (syntax, mut previous, mut paid) = (draft.syntax, None, 0);
    loop {
        for (rule, dot) in syntax.kernel(top) {
            let mut total = Some(paid);
            for index in dot..syntax.tables.length(rule) {
                let price = price(syntax, syntax.symbol(rule, index));
                total = total.zip(price).map(|(total, price)| total + price);
            }
            if let Some(price) = total {
                let (left, dot) = (syntax.tables.left(rule), dot as u8);
                finished.try_push(Finished { rule, left, dot, is_open: true, previous, price })?;
            }
        }
        let step = loop {
            let mut cheapest: Option<(usize, Finished)> = None;
            for (index, &step) in finished.iter().enumerate() {
                if step.is_open && cheapest.is_none_or(|(_, known)| step.price < known.price) {
                    cheapest = Some((index, step));
                }
            }
            let Some((index, step)) = cheapest else { return Ok(None) };
            if step.dot != 1 || step.rule == RuleId::ACCEPT {
                return Ok(Some(step));
            }
            let is_new = finished.iter().all(|other| other.is_open || other.left != step.left);
            finished[index].is_open = false;
            if is_new {
                previous = Some(u16::try_from(index).map_err(|_| Full)?);
                break step;
            }
        };
        (top, paid) = (draft.lookup.goto(under, step.left), step.price);
    }
}

/// What it costs to make `symbol` up, if it can be.
fn price(syntax: &Syntax, symbol: Symbol) -> Option<u32> {
    match symbol {
        Symbol::Terminal(Terminal::END) => Some(0),
        Symbol::Terminal(terminal) => {
            Some(syntax.terminal(terminal).prices.insert.into()).filter(|&price| price > 0)
        }
        Symbol::Nonterminal(left) => (syntax.cheapest_rules.get(left.index()) != 0)
            .then(|| syntax.cheapest_prices.get(left.index()).into()),
    }
}

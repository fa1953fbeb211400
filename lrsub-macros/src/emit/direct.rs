//! Emits the tables of a small grammar once more, as code.
//!
//! Each state is a block that does what the runtime's `Step::reduce` would do there. The compiler then
//! knows each production's length and action, and one state jumps straight to the next. Rust can only
//! jump forwards, out of a labelled block, so the states are sorted to make most jumps go that way. The
//! others go round through the `match` on the state, with which the work for each token begins.
//!
//! From one reduction to the next, the sink may hold a value in registers. It is told to release that in
//! any state that does not go on to reduce it.

use std::collections::BTreeMap;

use lrsub_runtime::tables::{Action, Split};
use lrsub_tablegen::StateId;
use lrsub_tablegen::options::Layout;
use lrsub_tablegen::tables::{Matrix, Tables};
use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;
use syn::Lifetime;

/// With more states and rules than this, the code would slow the build by more than it gains.
const MAX_BLOCKS: usize = 80;

/// Whether `tables` become code: not if they are too large, or the grammar asks for a `layout`.
pub fn applies(tables: &Tables, layout: Option<Layout>) -> bool {
    let blocks = usize::from(tables.rows) + tables.lengths.len();
    layout.is_none() && blocks <= MAX_BLOCKS
}

/// `Grammar::reduce_directly`, if that [`applies`].
pub fn reduce_directly(tables: &Tables, layout: Option<Layout>) -> Option<TokenStream> {
    let machine = applies(tables, layout).then(|| Machine::new(tables))??;
    let arms = machine.order.iter().zip(machine.entrances()).map(|(&state, is_entrance)| {
        let (number, label) = (Literal::usize_unsuffixed(state), label(state));
        // A fragment, which no sink listens to, may be in any state.
        let guard = (!is_entrance).then(|| quote!(if !<__K as __lrsub::Sink<__P>>::LISTENS));
        quote!(#number #guard => break #label,)
    });
    let mut code = quote!(match __step.tip().state.0 { #(#arms)* _ => __lrsub::out_of_step() });
    for &state in &machine.order {
        let (label, block) = (label(state), machine.block(state));
        code = quote!(#label: { #code } #block);
    }
    Some(quote! {
        #[inline(always)]
        #[allow(unused, clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
        fn reduce_directly<__S: __lrsub::Storage, __P, __K: __lrsub::Sink<__P>>(
            __step: &mut __lrsub::lr::Step<'_, __S>,
            __next: __lrsub::Terminal,
            __sink: &mut __K,
        ) -> ::core::result::Result<__lrsub::lr::Halt, __lrsub::Stop<__K::Error>> {
            use ::core::{option::Option::Some, result::Result::Ok};
            use __lrsub::{RuleId, Sink as _, StateId, lr::Halt};
            let __sink = &mut __sink.holding();
            'states: loop { #code }
        }
    })
}

/// The tables, with their states numbered as the runtime's are: `rows + rule` only reduces by `rule`.
struct Machine<'t> {
    tables: &'t Tables,
    rows: usize,
    actions: &'t [u16],
    gotos: &'t [u16],
    /// The states that can be reached, in the order of their blocks.
    order: Vec<usize>,
}

impl<'t> Machine<'t> {
    fn new(tables: &'t Tables) -> Option<Self> {
        let (Matrix::Packed { cells: actions, .. }, Matrix::Packed { cells: gotos, .. }) =
            (&tables.actions, &tables.gotos)
        else {
            return None;
        };
        let rows = usize::from(tables.rows);
        let count = rows + tables.lengths.len();
        let mut machine = Self { tables, rows, actions, gotos, order: Vec::new() };
        let mut seen = vec![false; count];
        let entered = actions.iter().filter_map(|&cell| match tables.codec().decode(cell) {
            Action::Shift(state) => Some(state.index()),
            _ => None,
        });
        let chosen = (rows + 1..count).filter(|state| tables.lengths[state - rows] > 0);
        let chosen = chosen.filter(|_| has_splits(tables));
        for state in (0..rows).chain(entered).chain(chosen) {
            machine.visit(state, &mut seen);
        }
        machine.order.reverse();
        Some(machine)
    }

    /// Adds `state` to the order after those that it jumps to.
    fn visit(&mut self, state: usize, seen: &mut [bool]) {
        if std::mem::replace(&mut seen[state], true) {
            return;
        }
        for target in self.targets(state) {
            self.visit(target, seen);
        }
        self.order.push(state);
    }

    /// The states that the block of `state` jumps to.
    fn targets(&self, state: usize) -> Vec<usize> {
        match state.checked_sub(self.rows) {
            Some(rule) => self.gotos_of(rule).into_keys().collect(),
            None => {
                let target = |(choice, _)| match choice {
                    Action::Reduce(rule) => Some(self.after_choosing(state, rule.index())),
                    _ => None,
                };
                self.moves(state).filter_map(target).collect()
            }
        }
    }

    /// The actions of `row` other than errors, each with its terminals.
    fn moves(&self, row: usize) -> impl Iterator<Item = (Action, Vec<Literal>)> + use<> {
        let codec = self.tables.codec();
        let cells = group(self.actions.iter().skip(row).step_by(self.rows));
        cells.into_iter().map(move |(cell, terminals)| (codec.decode(cell as u16), terminals))
    }

    /// The states that the left side of `rule` leads to, each with those that it leads there from.
    fn gotos_of(&self, rule: usize) -> BTreeMap<usize, Vec<Literal>> {
        group(self.goto_cells(rule))
    }

    fn goto_cells(&self, rule: usize) -> impl Iterator<Item = &u16> {
        let left = usize::from(self.tables.lefts[rule]);
        self.gotos.iter().skip(left).step_by(self.gotos.len() / self.rows)
    }

    /// Where `row` jumps to reduce by `rule`. An empty rule needs no block: it uncovers `row` itself.
    fn after_choosing(&self, row: usize, rule: usize) -> usize {
        match self.tables.lengths[rule] {
            0 => self.goto_cells(rule).nth(row).map_or(0, |&state| state.into()),
            _ => self.rows + rule,
        }
    }

    /// For each state of the order, whether the `match` on the state can find a sentence's parser in it.
    /// Where it cannot, the compiler sees that a value is always held.
    fn entrances(&self) -> Vec<bool> {
        let mut is_entrance = vec![has_splits(self.tables); self.order.len()];
        for (place, &state) in self.order.iter().enumerate() {
            is_entrance[place] |= !self.follows_reduction(state);
            for target in self.targets(state).into_iter().map(|target| self.place(target)) {
                is_entrance[target] |= target <= place;
            }
        }
        is_entrance
    }

    /// Whether a nonterminal leads to `state`.
    fn follows_reduction(&self, state: usize) -> bool {
        state != 0 && self.gotos.contains(&(state as u16))
    }

    fn place(&self, state: usize) -> usize {
        self.order.iter().take_while(|&&other| other != state).count()
    }

    fn block(&self, state: usize) -> TokenStream {
        match state.checked_sub(self.rows) {
            Some(rule) => self.reduction(rule),
            None => self.choice(state),
        }
    }

    fn choice(&self, row: usize) -> TokenStream {
        let (mut holding, mut others) = (Vec::new(), Vec::new());
        for (choice, terminals) in self.moves(row) {
            let takes_top =
                matches!(choice, Action::Reduce(it) if self.tables.lengths[it.index()] > 0);
            let code = self.action(row, choice);
            if takes_top { &mut holding } else { &mut others }
                .push(quote!(#(#terminals)|* => { #code }));
        }
        // Only a reduction can have left a value held.
        let release = self.follows_reduction(row).then(|| quote!(__sink.release()?;));
        quote! {
            match __next.0 {
                #(#holding)*
                _ => { #release match __next.0 { #(#others)* _ => return Ok(Halt::Error) } }
            }
        }
    }

    fn action(&self, row: usize, action: Action) -> TokenStream {
        match action {
            Action::Shift(StateId(state)) => quote!(return Ok(Halt::Shift(StateId(#state)))),
            Action::Accept => quote!(return Ok(Halt::Accept)),
            Action::Split(Split(split)) => {
                quote!(return Ok(Halt::Split(__lrsub::tables::Split(#split))))
            }
            Action::Error => unreachable!("errors are no moves"),
            Action::Reduce(rule) => {
                let rule = rule.index();
                let empty = (self.tables.lengths[rule] == 0).then(|| self.empty_reduction(rule));
                let jump = self.jump(row, self.after_choosing(row, rule));
                quote!(#empty #jump)
            }
        }
    }

    fn empty_reduction(&self, rule: usize) -> TokenStream {
        let (rows, rule) = (self.tables.rows, rule as u16);
        quote! {
            if !__step.push_empty(#rows)? { return Ok(Halt::Error) }
            __sink.reduce(RuleId(#rule))?;
        }
    }

    fn reduction(&self, rule: usize) -> TokenStream {
        let mut gotos: Vec<_> = self.gotos_of(rule).into_iter().collect();
        lrsub_tablegen::sort_by_key(&mut gotos, |(_, sources)| sources.len());
        let last = gotos.pop().map_or(quote!(__lrsub::out_of_step()), |(target, _)| {
            self.jump(self.rows + rule, target)
        });
        let arms = gotos.iter().map(|(target, sources)| {
            let jump = self.jump(self.rows + rule, *target);
            quote!(#(#sources)|* => { #jump })
        });
        let (length, rule) = (usize::from(self.tables.lengths[rule]), rule as u16);
        quote! {
            let Some(__uncovered) = __step.pop(#length) else {
                return Ok(Halt::Underflow(RuleId(#rule)));
            };
            __sink.reduce(RuleId(#rule))?;
            match __uncovered.0 { #(#arms)* _ => { #last } }
        }
    }

    fn jump(&self, from: usize, to: usize) -> TokenStream {
        let (label, number) = (label(to), to as u16);
        let jump = if self.place(to) > self.place(from) {
            quote!(break #label)
        } else {
            quote!(continue 'states)
        };
        quote!(__step.enter(StateId(#number)); #jump)
    }
}

/// Whether `tables` offer choices. A driver that has made one may go on from any state.
fn has_splits(tables: &Tables) -> bool {
    tables.generalized || tables.lookahead > 1
}

/// The cells that are not 0, each with the places where it stands.
fn group<'c>(cells: impl Iterator<Item = &'c u16>) -> BTreeMap<usize, Vec<Literal>> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for (index, &cell) in cells.enumerate().filter(|(_, cell)| **cell != 0) {
        groups.entry(cell.into()).or_default().push(Literal::usize_unsuffixed(index));
    }
    groups
}

fn label(state: usize) -> Lifetime {
    Lifetime::new(&format!("'state_{state}"), Span::call_site())
}

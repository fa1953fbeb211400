//! Emits the scanner: its tables, and code for the tokens that are common.
//!
//! The code is only a shortcut. Wherever it gives up, the tables scan the token again from its start,
//! so backtracking, errors, conditions, callbacks and switches of mode exist once, in the runtime.

mod code;
mod flow;
mod graph;
mod keywords;

use lrsub_tablegen::Terminal;
use lrsub_tablegen::options::Layout;
use lrsub_tablegen::scanner::{Dfa, Lookahead, Mode, Outcome, Switch, Tables};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

/// The most states that become code, over all modes. It bounds rustc's time and depth.
const MAX_NODES: usize = 200;

/// A constant expression of the type `Lexicon`. `callback` gives the path of a callback by its name.
pub fn lexicon(
    dfa: &Dfa,
    lrsub: &TokenStream,
    callback: &dyn Fn(&str) -> TokenStream,
) -> TokenStream {
    let Tables {
        columns,
        cells,
        outcome_cells,
        row_length,
        has_wide_cells,
        first_accepting,
        first_final,
    } = dfa.tables();
    let [columns, cells, outcome_cells] =
        [&columns[..], &cells, &outcome_cells].map(Literal::byte_string);
    let Dfa { opening, splits_characters, sees_mark, skip_names, separator, .. } = dfa;
    let outcomes = dfa.outcomes.iter().map(|one| outcome(one, lrsub, callback));
    let has_callbacks = dfa.has_callbacks();
    let (has_conditions, has_lookaheads) = (dfa.has_conditions(), dfa.has_lookaheads());
    let conditions = option(conditions(dfa, lrsub));
    let modes = dfa.modes.iter().map(|Mode { start, is_silent }| {
        quote!(#lrsub::__private::scanner::Mode { start: #start, is_silent: #is_silent })
    });
    let shadows = dfa.shadows.iter().map(|&(literal, regex)| {
        let (literal, regex) = (terminal(literal, lrsub), terminal(regex, lrsub));
        quote!((#literal, #regex))
    });
    quote! {
        #lrsub::__private::scanner::Lexicon {
            columns: #columns,
            cells: #cells,
            outcome_cells: #outcome_cells,
            row_length: #row_length,
            has_wide_cells: #has_wide_cells,
            first_accepting: #first_accepting,
            first_final: #first_final,
            outcomes: &[#(#outcomes),*],
            has_callbacks: #has_callbacks,
            has_conditions: #has_conditions,
            has_lookaheads: #has_lookaheads,
            conditions: #conditions,
            modes: &[#(#modes),*],
            opening: #opening,
            splits_characters: #splits_characters,
            sees_mark: #sees_mark,
            skip_names: &[#(#skip_names),*],
            separator: #separator,
            shadows: &[#(#shadows),*],
        }
    }
}

/// A constant expression of the type `&Conditions`, if some pattern is conditional.
fn conditions(dfa: &Dfa, lrsub: &TokenStream) -> Option<TokenStream> {
    let links = dfa.outcomes.iter().zip(dfa.meanings()?).map(|(outcome, meaning)| {
        let fallback = option(outcome.fallback.map(|index| (index as u16).into_token_stream()));
        let lookaheads = outcome.lookaheads.iter().map(|Lookahead { start, is_negative }| {
            quote!(Lookahead { start: #start, is_negative: #is_negative })
        });
        quote!(Link { meaning: #meaning, fallback: #fallback, lookaheads: &[#(#lookaheads),*] })
    });
    let lookaheads = match &dfa.lookaheads {
        Some(dfa) => lexicon(dfa, lrsub, &|_| TokenStream::new()),
        None => quote!(#lrsub::__private::scanner::Lexicon::NONE),
    };
    Some(quote!({
        #[allow(unused_imports)]
        use #lrsub::__private::scanner::{Conditions, Link, Lookahead};
        static CONDITIONS: Conditions = Conditions::new(&[#(#links),*], #lookaheads);
        &CONDITIONS
    }))
}

fn outcome(
    outcome: &Outcome,
    lrsub: &TokenStream,
    callback: &dyn Fn(&str) -> TokenStream,
) -> TokenStream {
    let terminal = option(outcome.terminal.map(|kind| terminal(kind, lrsub)));
    let callback = option(outcome.callback.as_deref().map(callback));
    let (is_contextual, guard) =
        (outcome.is_contextual, option(outcome.guard.map(|it| quote!(#it))));
    let skip_kind = outcome.skip_kind;
    let switch = match outcome.switch {
        Switch::Stay => quote!(Stay),
        Switch::Push(mode) => quote!(Push(#mode)),
        Switch::Pop => quote!(Pop),
    };
    quote! {
        #lrsub::__private::scanner::Outcome {
            terminal: #terminal,
            skip_kind: #skip_kind,
            switch: #lrsub::__private::scanner::Switch::#switch,
            callback: #callback,
            is_contextual: #is_contextual,
            guard: #guard,
        }
    }
}

pub fn option(value: Option<TokenStream>) -> TokenStream {
    match value {
        Some(value) => quote!(::core::option::Option::Some(#value)),
        None => quote!(::core::option::Option::None),
    }
}

fn terminal(Terminal(index): Terminal, lrsub: &TokenStream) -> TokenStream {
    quote!(#lrsub::__private::Terminal(#index))
}

/// The body of `fn scan(__scanner: &mut Scanner<'_>) -> Token`.
pub fn scan_body(dfa: &Dfa, lrsub: &TokenStream, layout: Option<Layout>) -> TokenStream {
    let (extras, overruns) = (dfa.has_extras(), dfa.has_overruns());
    if layout == Some(Layout::Compact) || dfa.outcomes.is_empty() {
        return quote!(__scanner.next_token_with::<#extras, #overruns>());
    }
    let mut room = MAX_NODES;
    let mut modes = dfa.modes.iter().map(|mode| {
        let mut graph = graph::Graph::new(dfa, mode.start.into(), room);
        flow::untangle(&mut graph, room);
        room = room.saturating_sub(graph.nodes.len());
        code::of_mode(&graph)
    });
    let dispatch = if dfa.modes.len() == 1 {
        modes.next().unwrap_or_default()
    } else {
        let indices = (0..dfa.modes.len()).map(Literal::usize_unsuffixed);
        quote!(match __scanner.modes().current() { #(#indices => { #modes })* _ => break 'code })
    };
    quote! {
        #[allow(unused, clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
        {
            use ::core::option::Option::{None, Some};
            use #lrsub::__private::{Terminal, scanner::Token, scanner::words};
            loop {
                let __text = __scanner.plain_text();
                let mut __at = __scanner.offset();
                let mut __start;
                'code: {
                    let __kind = 'token: loop {
                        __start = __at;
                        #dispatch
                    };
                    __scanner.advance_to(__at);
                    return Token { kind: __kind, start: __start, end: __at };
                }
                __scanner.advance_to(__start);
                if let Some(Token { kind: __kind, start: __start, end: __end }) =
                    __scanner.rare_step::<#extras, #overruns>()
                {
                    return Token { kind: __kind, start: __start, end: __end };
                }
            }
        }
    }
}

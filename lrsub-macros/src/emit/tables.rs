//! Emits a grammar's tables.
//!
//! The arrays and maps are statics, so each exists once. The small struct that points at them is a
//! constant, so the compiler sees its sizes and layout in every driver that it builds for the grammar.

use lrsub_runtime::tables::Prices;
use lrsub_tablegen::Terminal;
use lrsub_tablegen::grammar::{Mistake, NonterminalInfo, Piece};
use lrsub_tablegen::read::rust::{Names, Scope};
use lrsub_tablegen::tables::{
    Hidden, Lists, Matrix, PerfectMap, Sequels, Syntax, Tables, TerminalInfo, UnitChains,
    cell_bytes, offset_bytes,
};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::scanner::option;

/// A constant expression of type `&'static Syntax`. `lexicon` is one of type `Lexicon`.
pub fn syntax(syntax: &Syntax, lexicon: &TokenStream, lrsub: &TokenStream) -> TokenStream {
    let emitter = Emitter { private: quote!(#lrsub::__private) };
    let private = &emitter.private;
    let tables = emitter.tables(&syntax.tables);
    let lexicon = in_static(&quote!(#private::scanner::Lexicon), lexicon);
    let terminals = syntax.terminals.iter().map(|info| emitter.terminal(info));
    let terminals = in_array(&quote!(#private::tables::TerminalInfo), terminals);
    let nonterminals = syntax.nonterminals.iter().map(|info| emitter.nonterminal(info));
    let nonterminals = in_array(&quote!(#private::tables::NonterminalInfo), nonterminals);
    let (rights, kernels) = (emitter.lists(&syntax.rights), emitter.lists(&syntax.tables.kernels));
    let cheapest_rules = emitter.cells(&syntax.cheapest_rules);
    let cheapest_prices = emitter.cells(&syntax.cheapest_prices);
    let neighbours = bytes(&syntax.neighbours);
    let hidden = option(syntax.hidden.as_ref().map(|hidden| emitter.hidden(hidden)));
    let brackets = emitter.cells(&syntax.brackets);
    let mistakes = syntax.mistakes.iter().map(|mistake| emitter.mistake(mistake));
    let mistakes = in_array(&quote!(#private::tables::Mistake), mistakes);
    quote! {
        &#private::tables::Syntax {
            tables: #tables,
            lexicon: #lexicon,
            terminals: #terminals,
            nonterminals: #nonterminals,
            rights: #rights,
            kernels: #kernels,
            cheapest_rules: #cheapest_rules,
            cheapest_prices: #cheapest_prices,
            neighbours: #neighbours,
            hidden: #hidden,
            brackets: #brackets,
            mistakes: #mistakes,
            layout: __LAYOUT,
            hooks: __HOOKS,
        }
    }
}

/// A constant expression of type `&'static Names`.
pub fn names(names: &Names, lrsub: &TokenStream) -> TokenStream {
    let emitter = Emitter { private: quote!(#lrsub::__private) };
    let (private, fields) = (&emitter.private, &names.fields);
    let kinds = names.kinds.iter().map(|kind| &kind.name);
    let productions = emitter.cells(names.productions.as_flattened());
    let rows = emitter.lists(&names.rows.iter().map(|row| row.iter().copied()).collect());
    let scope = |Scope { productions, first_row, fields }: &Scope| {
        let head = [productions.start as u16, *first_row as u16, (first_row >> 16) as u16];
        [&head[..], fields].concat()
    };
    let scopes = emitter.lists(&names.scopes.iter().map(scope).collect());
    let ty = quote!(#private::tables::Names);
    let names = quote! {
        #ty {
            kinds: &[#(#kinds),*],
            fields: &[#(#fields),*],
            productions: #productions,
            rows: #rows,
            scopes: #scopes,
        }
    };
    in_static(&ty, &names)
}

struct Emitter {
    private: TokenStream,
}

impl Emitter {
    fn tables(&self, tables: &Tables) -> TokenStream {
        let private = &self.private;
        let Tables { rows, terminal_count, token_count, lookahead, generalized, .. } = tables;
        let (actions, gotos) = (self.matrix(&tables.actions), self.matrix(&tables.gotos));
        let (lefts, lengths) = (self.cells(&tables.lefts), bytes(&tables.lengths));
        let (splits, entered) = (self.lists(&tables.splits), self.lists(&tables.entered));
        let lookaheads = self.map(&tables.lookaheads);
        let [long_gotos, entry_states] = [&tables.long_gotos, &tables.entry_states]
            .map(|map| option(map.as_ref().map(|map| self.map(map))));
        let sequels = option(tables.sequels.as_ref().map(|Sequels { index, lists }| {
            let (index, lists) = (self.matrix(index), self.lists(lists));
            quote!(#private::tables::Sequels { index: #index, lists: #lists })
        }));
        let unit_chains = option(tables.unit_chains.as_ref().map(|UnitChains { starts, ends }| {
            let (starts, ends) = (self.matrix(starts), self.matrix(ends));
            quote!(&#private::tables::UnitChains { starts: #starts, ends: #ends })
        }));
        quote! {
            #private::tables::Tables {
                rows: #rows,
                terminal_count: #terminal_count,
                token_count: #token_count,
                lookahead: #lookahead,
                generalized: #generalized,
                actions: #actions,
                gotos: #gotos,
                lefts: #lefts,
                lengths: #lengths,
                splits: #splits,
                lookaheads: #lookaheads,
                long_gotos: #long_gotos,
                entry_states: #entry_states,
                entered: #entered,
                sequels: #sequels,
                unit_chains: #unit_chains,
            }
        }
    }

    fn matrix(&self, matrix: &Matrix) -> TokenStream {
        let private = &self.private;
        match matrix {
            Matrix::Packed { rows, cells } => {
                let cells = self.cells(cells);
                quote!(#private::tables::Matrix::Packed { rows: #rows, cells: #cells })
            }
            Matrix::Compact { starts, defaults, cells, columns } => {
                let starts = self.offsets(starts);
                let [defaults, cells, columns] =
                    [defaults, cells, columns].map(|list| self.cells(list));
                quote! {
                    #private::tables::Matrix::Compact {
                        starts: #starts, defaults: #defaults, cells: #cells, columns: #columns,
                    }
                }
            }
            Matrix::Phf(map) => {
                let map = self.map(map);
                quote!(#private::tables::Matrix::Phf(#map))
            }
        }
    }

    fn map(&self, PerfectMap { seed, displacements, entries }: &PerfectMap) -> TokenStream {
        let private = &self.private;
        let displacements = displacements.iter().map(|(first, second)| quote!((#first, #second)));
        let entries = entries.iter().map(|(key, value)| quote!((#key, #value)));
        let map = quote! {
            #private::tables::Map {
                seed: #seed, displacements: &[#(#displacements),*], entries: &[#(#entries),*],
            }
        };
        in_static(&quote!(#private::tables::Map), &map)
    }

    fn lists(&self, lists: &Lists) -> TokenStream {
        let private = &self.private;
        let (starts, cells) = (self.offsets(&lists.starts), self.cells(&lists.cells));
        quote!(#private::tables::Lists { starts: #starts, cells: #cells })
    }

    fn cells(&self, cells: &[u16]) -> TokenStream {
        let (private, bytes) = (&self.private, bytes(&cell_bytes(cells)));
        quote!(#private::tables::Cells(#bytes))
    }

    fn offsets(&self, offsets: &[u32]) -> TokenStream {
        let (private, bytes) = (&self.private, bytes(&offset_bytes(offsets)));
        quote!(#private::tables::Offsets(#bytes))
    }

    fn terminal(&self, info: &TerminalInfo) -> TokenStream {
        let private = &self.private;
        let TerminalInfo { name, display, sample, is_literal, shape, prices } = info;
        let shape = format_ident!("{}", format!("{shape:?}"));
        let Prices { insert, delete, take_out, put_in } = prices;
        quote! {
            #private::tables::TerminalInfo {
                name: #name,
                display: #display,
                sample: #sample,
                is_literal: #is_literal,
                shape: #private::tables::Shape::#shape,
                prices: #private::tables::Prices {
                    insert: #insert, delete: #delete, take_out: #take_out, put_in: #put_in,
                },
            }
        }
    }

    fn hidden(&self, Hidden { productions, covered }: &Hidden) -> TokenStream {
        let private = &self.private;
        let (productions, covered) = (self.cells(productions), self.lists(covered));
        let ty = quote!(#private::tables::Hidden);
        in_static(&ty, &quote!(#ty::new(#productions, #covered)))
    }

    fn mistake(&self, Mistake { pattern, meant, message }: &Mistake) -> TokenStream {
        let private = &self.private;
        let terminal = |Terminal(number)| quote!(#private::Terminal(#number));
        let pieces = pattern.iter().map(|piece| match piece {
            Piece::Text(text) => quote!(#private::tables::Piece::Text(#text)),
            Piece::Token(kind) => {
                let kind = terminal(*kind);
                quote!(#private::tables::Piece::Token(#kind))
            }
        });
        let meant = option(meant.map(terminal));
        quote! {
            #private::tables::Mistake { pattern: &[#(#pieces),*], meant: #meant, message: #message }
        }
    }

    fn nonterminal(
        &self,
        NonterminalInfo { name, is_helper, .. }: &NonterminalInfo,
    ) -> TokenStream {
        let private = &self.private;
        quote!(#private::tables::NonterminalInfo { name: #name, is_helper: #is_helper })
    }
}

fn bytes(bytes: &[u8]) -> TokenStream {
    let (length, literal) = (bytes.len(), Literal::byte_string(bytes));
    in_static(&quote!([::core::primitive::u8; #length]), &quote!(*#literal))
}

fn in_array(item: &TokenStream, items: impl ExactSizeIterator<Item = TokenStream>) -> TokenStream {
    let length = items.len();
    in_static(&quote!([#item; #length]), &quote!([#(#items),*]))
}

/// A reference to a static that holds `value`.
fn in_static(value_type: &TokenStream, value: &TokenStream) -> TokenStream {
    quote!({ static __TABLE: #value_type = #value; &__TABLE })
}

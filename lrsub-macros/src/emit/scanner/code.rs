//! Writes a mode's graph as Rust.
//!
//! The code reads `__text` at `__at`, for a token that began at `__start`. It never falls through: it
//! ends in `break 'token kind`, in `continue 'token` after skipped text, or in `break 'code` to give up.

use lrsub_tablegen::Terminal;
use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;
use syn::Lifetime;

use super::flow::{self, Flow, Jump};
use super::graph::{Branch, Exit, Graph, Ranges, Rest, Run};
use super::keywords::{Hashed, Lookup};

/// A node with this many branches chooses among them in one jump.
const MIN_JUMP_TABLE: usize = 8;

pub fn of_mode(graph: &Graph) -> TokenStream {
    Writer { graph, flow: Flow::new(graph) }.node(0)
}

struct Writer<'g> {
    graph: &'g Graph,
    flow: Flow,
}

impl Writer<'_> {
    /// The code of a node and of all that it dominates.
    fn node(&self, index: usize) -> TokenStream {
        let mut code = self.choice(index);
        for join in self.flow.joins(index) {
            let (label, after) = (label("to", join), self.node(join));
            code = quote!(#label: { #code } #after);
        }
        let comes_back = |from| {
            flow::targets(self.graph, from).any(|target| target == index)
                && matches!(self.flow.jump(from, index), Jump::Continue)
        };
        if (0..self.graph.nodes.len()).any(comes_back) {
            let label = label("state", index);
            code = quote!(#label: loop { #code });
        }
        code
    }

    fn choice(&self, index: usize) -> TokenStream {
        let node = &self.graph.nodes[index];
        let (run, exit) = (node.run.as_ref().map(run), exit(&node.exit));
        if node.branches.is_empty() {
            return quote!(#run #exit);
        }
        let arms = node.branches.iter().map(|branch| self.arm(index, branch));
        quote!(#run match __text.get(__at) { #(#arms)* _ => #exit })
    }

    fn arm(&self, from: usize, branch: &Branch) -> TokenStream {
        // The compiler puts single bytes in a jump table, and tests ranges one by one after that.
        let pattern = match self.graph.nodes[from].branches.len() {
            MIN_JUMP_TABLE.. if branch.bytes[0].0.is_ascii() => {
                let bytes = branch.bytes.iter().flat_map(|&(first, last)| first..=last);
                pattern(&bytes.map(|byte| (byte, byte)).collect())
            }
            _ => pattern(&branch.bytes),
        };
        let Some(jump) = branch.target.and_then(|to| self.jump(from, to)) else {
            return quote!(Some(#pattern) => break 'code,);
        };
        let read = match &branch.rest {
            Rest::Bytes(bytes) if bytes.is_empty() => quote!(__at += 1;),
            Rest::Bytes(bytes) => {
                let (length, bytes) = (bytes.len() + 1, Literal::byte_string(bytes));
                quote! {
                    if !__text[__at + 1..].starts_with(#bytes) { break 'code }
                    __at += #length;
                }
            }
            Rest::Character => quote! {
                let Some(__width) = words::width_at(__text, __at) else { break 'code };
                __at += __width;
            },
        };
        quote!(Some(#pattern) => { #read #jump })
    }

    fn jump(&self, from: usize, to: usize) -> Option<TokenStream> {
        let (block, body) = (label("to", to), label("state", to));
        match self.flow.jump(from, to) {
            Jump::Inline => Some(self.node(to)),
            Jump::Break => Some(quote!(break #block)),
            Jump::Continue => Some(quote!(continue #body)),
            Jump::Impossible => None,
        }
    }
}

fn label(prefix: &str, index: usize) -> Lifetime {
    Lifetime::new(&format!("'{prefix}_{index}"), Span::call_site())
}

fn pattern(ranges: &Ranges) -> TokenStream {
    let alternatives = ranges.iter().map(|&(first, last)| {
        let (low, high) = (Literal::byte_character(first), Literal::byte_character(last));
        if first == last { quote!(#low) } else { quote!(#low..=#high) }
    });
    quote!(#(#alternatives)|*)
}

fn run(run: &Run) -> TokenStream {
    let (function, ranges) = match run {
        Run::While(ranges) => (quote!(pass_while), ranges),
        Run::Until(ranges) => (quote!(pass_until), ranges),
    };
    let firsts = ranges.iter().map(|&(first, _)| Literal::byte_character(first));
    let lasts = ranges.iter().map(|&(_, last)| Literal::byte_character(last));
    let pass = quote!(__at = words::#function(__text, __at, &[#((#firsts, #lasts)),*]););
    // Most spaces stand alone, and a branch says so sooner than arithmetic on a word.
    match run {
        Run::While(only) if only[..] == [(b' ', b' ')] => {
            quote!(if let Some(b' ') = __text.get(__at) { #pass })
        }
        _ => pass,
    }
}

fn exit(exit: &Exit) -> TokenStream {
    match exit {
        Exit::Tables => quote!(break 'code),
        Exit::Skip => quote!(continue 'token),
        Exit::Token(Terminal(kind)) => quote!(break 'token Terminal(#kind)),
        Exit::Word(lookup) if lookup.has_conditions => {
            let kind = kind_of_word(lookup);
            quote!(match ({ #kind }) { Terminal::UNDECIDED => break 'code, __kind => break 'token __kind })
        }
        Exit::Word(lookup) => {
            let kind = kind_of_word(lookup);
            quote!(break 'token ({ #kind }))
        }
    }
}

fn kind_of_word(lookup: &Lookup) -> TokenStream {
    let Lookup { name: Terminal(name), name_state, has_conditions, hashed } = lookup;
    let walked = quote! {
        __scanner.kind_of_word::<#has_conditions>(&__text[__start..__at], #name_state, Terminal(#name))
    };
    let Some(Hashed { multiplier, slots, has_long }) = hashed else { return walked };
    let size = slots.len();
    let slots = slots.iter().map(|(key, kind)| quote!((#key, #kind)));
    let mut kind = quote!(KEYWORDS.kind(__text, __start, __at, Terminal(#name)));
    if *has_long {
        kind = quote!(if __at - __start > words::KEY_LENGTH { #walked } else { #kind });
    }
    quote! {
        static KEYWORDS: words::Keywords<#size> =
            words::Keywords { multiplier: #multiplier, slots: [#(#slots),*] };
        #kind
    }
}

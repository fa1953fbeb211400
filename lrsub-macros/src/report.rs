//! Shows diagnostics through the compiler, at the user's own tokens.

use std::fmt::Write;

use lrsub_tablegen::diagnostic::Diagnostic;
use lrsub_tablegen::read::rust::{Extent, Places};
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

use crate::host;
use lrsub_tablegen::sort_by;

/// Items that make the compiler print `diagnostics`, in the order of the source.
pub fn items(diagnostics: &[Diagnostic], places: &Places) -> TokenStream {
    // An editor has the warnings from the compiler, and would take the name at one for a call.
    let shown = diagnostics.iter().filter(|it| it.is_error() || !host::is_editor());
    let mut sorted: Vec<_> =
        shown.map(|it| (position(places.extent(it.place).first), it)).collect();
    sort_by(&mut sorted, |one, other| one.0.cmp(&other.0));
    let item = |(_, diagnostic): (_, &Diagnostic)| {
        let (text, extent) = (text(diagnostic, places), places.extent(diagnostic.place));
        if diagnostic.is_error() { error(&text, extent) } else { warning(&text, extent) }
    };
    sorted.into_iter().map(item).collect()
}

/// The compiler underlines from the first token of a macro call to its last.
fn error(text: &str, Extent { first, last }: Extent) -> TokenStream {
    let body = quote_spanned!(last=> { #text });
    let name = quote_spanned!(first=> ::core::compile_error!);
    quote!(#name #body)
}

/// On stable Rust, the only warning whose text a macro can choose is that of a deprecation.
fn warning(text: &str, Extent { first, .. }: Extent) -> TokenStream {
    let usage = quote_spanned!(first=> grammar_warning());
    quote! {
        const _: () = {
            #[deprecated(note = #text)]
            const fn grammar_warning() {}
            #usage;
        };
    }
}

fn text(diagnostic: &Diagnostic, places: &Places) -> String {
    let mut text = diagnostic.message.clone();
    let (own_file, ..) = position(places.extent(diagnostic.place).first);
    for (place, label) in &diagnostic.labels {
        let (file, line, column) = position(places.extent(*place).first);
        let file = if file == own_file { String::new() } else { file + ":" };
        let _ = write!(text, "\nnote: at {file}{line}:{column}, {label}");
    }
    for (heading, paragraphs) in [("note", &diagnostic.notes), ("help", &diagnostic.help)] {
        for paragraph in paragraphs {
            let _ = write!(text, "\n{heading}: {}", paragraph.replace('\n', "\n      "));
        }
    }
    text
}

/// The file, the line and the column where `span` begins.
pub fn position(span: Span) -> (String, usize, usize) {
    let span = span.unwrap();
    (span.file(), span.line(), span.column())
}

//! The generated code against the tables: one program holds many scanners, and is compiled and run.

use fastrand::Rng;
use lrsub_tablegen::grammar::Grammar;
use lrsub_tablegen::options::Layout;
use lrsub_tablegen::scanner::Dfa;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::emit;
use crate::lexicons::{BINARY, JSON, QUERY, RANGES, SCRIPT, SOFT, TEMPLATE, grammar};
use crate::oracle::{Oracle, random_text};
use crate::ranked_oracle::RankedOracle;

const PIECES: &[&str] = &[
    " ",
    " ",
    "\n",
    "          ",
    "\"",
    "\"",
    "\\",
    "\\u00e9",
    "a",
    "b",
    "r",
    "s",
    "0",
    "0x",
    "1234567890",
    "e",
    "é",
    "λ",
    "→",
    "😀",
    "#é",
    "\0",
    "_",
    "--",
    "/*",
    "*/",
    "<=",
    "<",
    "$",
    "SET",
    "inTerval",
    "éif",
    "a long line",
];

/// Texts of the grammar's literals, their halves, and pieces of other tokens.
fn texts(grammar: &Grammar, rng: &mut Rng) -> Vec<Vec<u8>> {
    let literals = grammar.terminals.iter().filter(|info| info.is_literal).map(|info| &*info.name);
    let kinds = [literals.collect(), PIECES.to_vec()];
    let piece = |rng: &mut Rng| {
        let kind = &kinds[rng.usize(..2)];
        let piece = rng.choice(kind).unwrap_or(&"").as_bytes();
        if rng.u8(..12) == 0 { &piece[..piece.len() / 2] } else { piece }
    };
    (0..400).map(|_| (0..rng.usize(..16)).flat_map(|_| piece(rng)).copied().collect()).collect()
}

/// A statement that compares the two scanners on `texts`, and gives their steps by the tables.
fn comparison(grammar: &Grammar, texts: &[Vec<u8>], layout: Option<Layout>) -> TokenStream {
    let (dfa, lrsub) = (Dfa::build(grammar).unwrap(), quote!(crate));
    let lexicon = emit::lexicon(&dfa, &lrsub, &|_| quote!(mirror));
    let body = emit::scan_body(&dfa, &lrsub, layout);
    let texts = texts.iter().map(|text| Literal::byte_string(text));
    quote!({
        static LEXICON: Lexicon = #lexicon;
        fn scan(__scanner: &mut Scanner<'_>) -> Token { #body }
        compare(&LEXICON, scan, &[#(#texts),*])
    })
}

fn many_keywords(rng: &mut Rng, count: usize) -> String {
    let word = |_| (0..rng.usize(2..11)).map(|_| rng.lowercase()).collect::<String>();
    format!("skip = \\s\n literals {}", (0..count).map(word).collect::<Vec<_>>().join(" "))
}

#[test]
fn generated_code_gives_the_tokens_of_the_tables() {
    let rng = &mut Rng::with_seed(1);
    let with_names = many_keywords(rng, 300) + "\n NAME = [a-z]+";
    let without_names = many_keywords(rng, 300);
    let keyword_after_name = "NAME = [a-z]+(é[a-z]+)*\n KEY priority:1 = [a-z]+(é[a-z]+)*éif";
    let contextual =
        many_keywords(rng, 400).replace("literals", "contextual literals") + "\n NAME = [a-z]+";
    let guarded = "skip = \\s\n literals if in\n TYPE guard:0 = [a-z]+\n NAME = [a-z]+";
    // The loop over the body can be entered at a character or at an escape.
    let tangled = r#"STRING = "([^"\\]|\\(ab|.))+"|"""("{0,2}([^"\\]|\\.))*""""#;
    let written = [
        tangled,
        &contextual,
        guarded,
        RANGES,
        SOFT,
        JSON,
        SCRIPT,
        QUERY,
        TEMPLATE,
        BINARY,
        &with_names,
        &without_names,
        keyword_after_name,
    ];
    let mut cases = Vec::new();
    for grammar in written.map(grammar) {
        cases.push(comparison(&grammar, &texts(&grammar, rng), None));
    }
    for _ in 0..70 {
        let grammar = Oracle::random(rng, false).grammar;
        cases.push(comparison(&grammar, &Vec::from_iter((0..30).map(|_| random_text(rng))), None));
    }
    for _ in 0..30 {
        let grammar = RankedOracle::random(rng).grammar;
        if Dfa::build(&grammar).is_ok() {
            cases.push(comparison(
                &grammar,
                &Vec::from_iter((0..30).map(|_| random_text(rng))),
                None,
            ));
        }
    }
    let valid =
        |text: &str, input: &str, layout| comparison(&grammar(text), &[input.into()], layout);
    let json = valid(JSON, r#"{"é→😀\n\u00e9": [true, -1.5e+3, null]} "#, None);
    let script =
        valid(SCRIPT, "\nfunction implements(x) --é\n /* é **/ if r\"s\" == 0x1f ... end", None);
    // Of even length, so that it is scanned as a `&str`.
    let bytes = valid(BINARY, "ab \"é→😀\" abc", None);
    let compact = valid(JSON, "[1, 2, 3]", Some(Layout::Compact));
    let names = valid(&contextual, "ordinary names need nothing", None);
    let escapes = valid(tangled, r#""\\a\"b\abc\n""""a\"""\n"b\ab""""#, None);
    let main = quote! {
        fn main() {
            #(#cases;)*
            // On valid text the code needs no tables.
            assert_eq!((#json, #script, #bytes, #names, #escapes), (0, 0, 0, 0, 0));
            assert!(#compact > 9);
        }
    };
    let parts =
        [include_str!("generated_harness.rs"), include_str!("shared.rs"), &main.to_string()];
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("generated_scanners.rs");
    std::fs::write(&path, parts.concat()).unwrap();
    trybuild::TestCases::new().pass(path);
}

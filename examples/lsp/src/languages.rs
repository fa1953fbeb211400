//! The languages that are served. Every string in the lists is a name from the grammar.

use std::marker::PhantomData;

use lsp_types::SymbolKind;

use crate::highlights::Class;
use crate::language::{Language, Of};
use crate::lua::Lua;
use crate::python::Python;

/// The first serves the documents that none claims.
pub static LANGUAGES: [Language; 2] = [
    Language {
        id: "lua",
        extensions: &[".lua"],
        grammar: &Of::<Lua>(PhantomData),
        tokens: &[
            ("COMMENT", Class::Comment),
            ("NAME", Class::Variable),
            ("NUMBER", Class::Number),
            ("STRING", Class::String),
        ],
        names: &[
            ("FunctionDefinition", "method", Class::Method),
            ("FunctionDefinition", "path", Class::Function),
            ("LocalFunction", "name", Class::Function),
            ("FunctionCall", "callee", Class::Function),
            ("MethodCall", "method", Class::Method),
            ("parameters", "names", Class::Parameter),
            ("Member", "member", Class::Property),
            ("NamedField", "name", Class::Property),
        ],
        symbols: &[
            ("FunctionDefinition", &["path", "method"], SymbolKind::FUNCTION),
            ("LocalFunction", &["name"], SymbolKind::FUNCTION),
            ("LocalDeclaration", &["names"], SymbolKind::VARIABLE),
        ],
        folds: &[
            "AnonymousFunction",
            "DoStatement",
            "GenericFor",
            "IfStatement",
            "NumericFor",
            "RepeatStatement",
            "WhileStatement",
            "table",
        ],
    },
    Language {
        id: "python",
        extensions: &[".py", ".pyi"],
        grammar: &Of::<Python>(PhantomData),
        tokens: &[
            ("BYTES", Class::String),
            ("COMMENT", Class::Comment),
            ("MATCH", Class::Keyword),
            ("NAME", Class::Variable),
            ("NUMBER", Class::Number),
            ("STRING", Class::String),
        ],
        names: &[
            ("FunctionDefinition", "name", Class::Function),
            ("ClassDefinition", "name", Class::Type),
            ("Call", "callee", Class::Function),
            ("Attribute", "member", Class::Property),
            ("keyword", "name", Class::Parameter),
            ("typed", "name", Class::Parameter),
            ("untyped", "name", Class::Parameter),
        ],
        symbols: &[
            ("FunctionDefinition", &["name"], SymbolKind::FUNCTION),
            ("ClassDefinition", &["name"], SymbolKind::CLASS),
        ],
        folds: &[
            "Call",
            "Dict",
            "List",
            "MatchStatement",
            "Parenthesized",
            "Set",
            "block",
            "imported",
        ],
    },
];

/// The language of a document, by the client's `id` for that or else by its `uri`.
pub fn find(id: &str, uri: &str) -> &'static Language {
    let by_uri = || LANGUAGES.iter().find(|it| it.extensions.iter().any(|end| uri.ends_with(end)));
    LANGUAGES.iter().find(|it| it.id == id).or_else(by_uri).unwrap_or(&LANGUAGES[0])
}

#[cfg(test)]
mod tests {
    use lrsub::tree::Event;

    use super::*;
    use crate::language::is_kind;

    const SAMPLES: [&str; 2] = [
        "function a:b(c) end local function d() end local e = { f = g.h(1):i'' } -- j
         do end if k then end for l = 1, 2 do end for m in n do end while o do end
         repeat until function() end",
        "from a import (b)\nclass C:\n def d(e): f.g(h=[1], i={b''}, j={'': (lambda k: 1)}) # l
match m:\n case 1: pass",
    ];

    #[test]
    fn every_name_in_the_table_is_one_of_the_grammar() {
        for (language, sample) in LANGUAGES.iter().zip(SAMPLES) {
            let tree = language.grammar.tree(sample).unwrap();
            let has = |kind, field: Option<&str>| {
                tree.root().events().any(|event| match event {
                    Event::Enter(node) => {
                        is_kind(node, kind) && field.is_none_or(|it| node.field(it).is_some())
                    }
                    Event::Leaf(leaf) => leaf.name() == kind,
                    Event::Leave(_) => false,
                })
            };
            for kind in language.tokens.iter().map(|it| &it.0).chain(language.folds) {
                assert!(has(kind, None), "{kind}");
            }
            let of_symbols =
                language.symbols.iter().flat_map(|it| it.1.iter().map(|&field| (it.0, field)));
            for (kind, field) in language.names.iter().map(|it| (it.0, it.1)).chain(of_symbols) {
                assert!(has(kind, Some(field)), "{kind}.{field}");
            }
        }
    }
}

//! Other parsers of Python.

pub fn by_ruff(text: &str) -> Option<impl Sized> {
    ruff_python_parser::parse_module(text).ok()
}

pub fn by_rustpython(text: &str) -> Option<impl Sized> {
    rustpython_parser::parse(text, rustpython_parser::Mode::Module, "").ok()
}

pub fn tree_sitter() -> tree_sitter::Parser {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&tree_sitter_python::LANGUAGE.into()).expect("the versions fit");
    parser
}

#[path = "../../../examples/python/grammar.rs"]
#[allow(dead_code)]
mod grammar;

use lrsub::Grammar;

fn main() {
    let text = std::fs::read(std::env::args().nth(1).unwrap()).unwrap();
    std::process::exit(grammar::Python::parse(&text).is_err().into());
}

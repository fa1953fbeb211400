//! The lossless tree: its speed beside a parse that makes no values, and its memory.

use benches::inputs::{self, JSON_FILES};
use benches::lua::Lua;
use benches::python::Python;
use benches::race::{Race, print_head};
use lrsub::Grammar;

use crate::allocations;
use crate::parsers::each;

lrsub::grammar! {
    grammar BareJson;

    skip r"[ \t\r\n]+";
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

    pub rule value {
        "null" => (),
        "true" => (),
        "false" => (),
        NUMBER => (),
        STRING => (),
        "[" value* % "," "]" => (),
        "{" (STRING ":" value)* % "," "}" => (),
    }
}

pub fn all() {
    print_head(&[
        "Lossless tree",
        "MB/s",
        "over a parse with no values",
        "peak bytes a token",
        "of which the text",
    ]);
    for file in JSON_FILES {
        row::<BareJson>(file, vec![inputs::json(file)], 101, |text| BareJson::parse(text).unwrap());
    }
    row::<Lua>("Lua", inputs::lua(), 31, |text| Lua::recognize(text).unwrap());
    row::<Python>("Python", inputs::python(), 11, |text| Python::recognize(text).unwrap());
}

fn row<G: Grammar>(name: &str, mut texts: Vec<String>, rounds: usize, parse: fn(&str)) {
    texts.retain(|text| G::recognize(text).is_ok());
    let tree = |text: &String| G::tree(text).unwrap();
    let (mut tokens, mut peak) = (0, 0);
    for text in &texts {
        tokens += tree(text).root().leaves().filter_map(|leaf| leaf.token()).count();
        peak += allocations::during(|| drop(tree(text))).peak;
    }
    let [trees, parses] = Race::default()
        .with_own_clock(|| each(&texts, tree))
        .with_own_clock(|| each(&texts, |text| parse(text)))
        .run(rounds);
    let size = texts.iter().map(String::len).sum();
    let (speed, ratio) = (trees.megabytes_per_second(size), trees.ratio_to(&parses));
    let [peak, text] = [peak, size].map(|bytes| bytes as f64 / tokens as f64);
    println!("| {name} | {speed:.0} | {ratio} | {peak:.1} | {text:.1} |");
}

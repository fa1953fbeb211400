//! lrsub's other drivers beside its plain ones.

use std::hint::black_box;

use benches::inputs::{self, JSON_FILES};
use benches::json::Json;
use benches::lua::Lua;
use benches::race::{Race, print_head};
use lrsub::{Actions, Grammar, Scanned};

use crate::allocations;
use crate::parsers::each;
use crate::scanners::tokens;

const SHORT: usize = 10;

trait Plain: for<'input> Actions<'input, Context = (), Token = Scanned> {}

impl Plain for Json {}
impl Plain for Lua {}

pub fn ratios() {
    print_head(&[
        "On valid input",
        "`recognize`, MB/s",
        "long fragment / `recognize`",
        "`recover` / `parse`",
    ]);
    for file in JSON_FILES {
        ratio_row::<Json>(file, &[inputs::json(file)]);
    }
    ratio_row::<Lua>("Lua", &inputs::lua());
}

fn ratio_row<G: Plain>(name: &str, texts: &[String]) {
    // All but the first tenth and the last tenth of the tokens.
    let middles: Vec<&str> = texts
        .iter()
        .map(|text| {
            let starts: Vec<usize> = tokens::<G>(text).map(|token| token.start).collect();
            starts
                .get(starts.len() / 10)
                .map_or("", |&start| &text[start..starts[starts.len() * 9 / 10]])
        })
        .collect();
    let count = |texts: &mut dyn Iterator<Item = &str>| texts.flat_map(tokens::<G>).count() as f64;
    let share = count(&mut middles.iter().copied()) / count(&mut texts.iter().map(String::as_str));
    let [recognize, fragment, parse, recover] = Race::default()
        .with(|| texts.iter().for_each(|text| G::recognize(text).unwrap()))
        .with(|| middles.iter().for_each(|text| G::check_fragment(text).unwrap()))
        .with_own_clock(|| each(texts, |text| G::parse(text).ok().unwrap()))
        .with_own_clock(|| each(texts, |text| G::recover(text).value.ok().unwrap()))
        .run(31);
    let speed = recognize.megabytes_per_second(texts.iter().map(String::len).sum());
    let (fragment, recover) = (fragment.speed_over(&recognize) * share, recover.ratio_to(&parse));
    println!("| {name} | {speed:.0} | {fragment:.2}× | {recover} |");
}

/// Cuts the whole corpus into fragments, so that both sides scan the same text.
pub fn short_fragments() {
    let files = inputs::lua();
    let mut pieces = Vec::new();
    for text in &files {
        let ends = tokens::<Lua>(text).skip(SHORT - 1).step_by(SHORT).map(|token| token.end);
        let cuts: Vec<usize> = [0].into_iter().chain(ends).chain([text.len()]).collect();
        pieces.extend(cuts.windows(2).map(|cut| &text[cut[0]..cut[1]]));
    }
    let mut parser = Lua::parser();
    let mut check = || pieces.iter().for_each(|piece| parser.check_fragment(piece).unwrap());
    check();
    let allocations = allocations::during(&mut check).count;
    let [fragments, recognize] = Race::default()
        .with(check)
        .with(|| files.iter().for_each(|text| Lua::recognize(text).unwrap()))
        .run(31);
    let count = files.iter().flat_map(|text| tokens::<Lua>(text)).count() as f64;
    let [own, whole] = [&fragments, &recognize].map(|times| times.median() * 1e9 / count);
    let ratio = recognize.ratio_to(&fragments);
    print_head(&[
        "Lua fragments",
        "ns a token",
        "`recognize`, ns a token",
        "They take",
        "Allocations",
    ]);
    println!("| {SHORT} tokens each | {own:.0} | {whole:.0} | {ratio} | {allocations} |");
}

pub fn scaling() {
    let piece: String =
        inputs::lua().iter().take(30).map(|text| format!("do {text}\nend\n")).collect();
    let valid = [1, 10].map(|count| piece.repeat(count));
    let broken = [1, 10].map(|count| piece.replace("\nend\ndo ", "\nend ) do ").repeat(count));
    print_head(&["Lua, ten times the input", "Time", "Bytes allocated"]);
    let row = |name: &str, [small, large]: &[String; 2], run: fn(&str)| {
        let [short, long] = Race::default().with(|| run(small)).with(|| run(large)).run(21);
        let [few, many] = [small, large].map(|text| allocations::during(|| run(text)).bytes as f64);
        println!("| {name} | {:.1}× | {:.1}× |", short.speed_over(&long), many / few);
    };
    row("`recognize`", &valid, |text| Lua::recognize(text).unwrap());
    row("`parse`", &valid, |text| drop(black_box(Lua::parse(text).unwrap())));
    row("`check_fragment`", &valid, |text| Lua::check_fragment(text).unwrap());
    row("`errors`, with an error after each file", &broken, |text| {
        assert!(Lua::errors(text).count() > 0)
    });
    row("`repair`, on the same", &broken, |text| assert!(!Lua::repair(text).repairs.is_empty()));
}

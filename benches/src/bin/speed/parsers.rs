//! lrsub's `parse` beside the other tools.

use benches::inputs::{self, JSON_FILES};
use benches::json::Json;
use benches::lua::Lua;
use benches::python::Python;
use benches::race::{Race, Times, print_head, seconds};
use lrsub::Grammar;
use peers::json::tree::Value;
use peers::lua::Padded;

type JsonParser = fn(&str) -> Option<Value<'_>>;

const JSON_PARSERS: [(&str, JsonParser); 6] = [
    ("lrsub", |text| Json::parse(text).ok()),
    ("recursive descent by hand + logos", peers::json::by_logos::parse),
    ("recursive descent by hand, over bytes", peers::json::by_hand::parse),
    ("winnow", peers::json::by_winnow::parse),
    ("LALRPOP recursive ascent + logos", peers::json::by_lalrpop_ascent),
    ("LALRPOP tables + logos", peers::json::by_lalrpop_tables),
];

/// These build trees of their own.
const JSON_LIBRARIES: [&str; 2] = ["serde_json", "sonic-rs"];

pub fn json() {
    let results = JSON_FILES.map(|file| {
        let text = &inputs::json(file);
        let tree = Json::parse(text).unwrap();
        let mut race = Race::default();
        for (name, parse) in JSON_PARSERS {
            assert!(parse(text).as_ref() == Some(&tree), "{name} builds another tree");
            race = race.with(move || parse(text));
        }
        let race = race
            .with(|| peers::json::by_serde(text).unwrap())
            .with(|| peers::json::by_sonic(text).unwrap());
        (text.len(), race.run::<8>(101))
    });
    print_head(&["JSON to a tree", "citm_catalog, MB/s", "lrsub is", "canada, MB/s", "lrsub is"]);
    let names = JSON_PARSERS.iter().map(|(name, _)| *name).chain(JSON_LIBRARIES);
    for (index, name) in names.enumerate() {
        let [first, second] =
            results.each_ref().map(|(size, all)| cells(*size, &all[0], &all[index]));
        println!("| {name} | {first} | {second} |");
    }
    let panel = |(file, (size, times)): (&'static str, &(usize, [Times; 8]))| {
        let speeds = times.iter().map(|times| times.megabytes_per_second(*size));
        (file, JSON_PARSERS.iter().map(|(name, _)| *name).zip(speeds).collect())
    };
    let panels: Vec<_> = JSON_FILES.into_iter().zip(&results).map(panel).collect();
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/target/performance.svg");
    std::fs::write(path, crate::chart::draw(&panels)).unwrap();
}

pub fn lua() {
    let files = &inputs::lua();
    let mut padded: Vec<_> = files.iter().map(|text| Padded::new(text)).collect();
    let mut tree_sitter = peers::lua::tree_sitter();
    for text in files {
        // The two crates each compile the example's types, so the trees are compared as text.
        let (own, other) = (Lua::parse(text).ok(), peers::lua::by_lalrpop(text));
        assert!(
            own.is_some() && format!("{own:?}") == format!("{other:?}"),
            "another tree for {text}"
        );
    }
    let [parse, lalrpop, recognize, bison, tree_sitter] = Race::default()
        .with_own_clock(|| each(files, Lua::parse))
        .with_own_clock(|| each(files, |text| peers::lua::by_lalrpop(text)))
        .with_own_clock(|| each(files, |text| Lua::recognize(text).unwrap()))
        .with_own_clock(|| each(&mut padded, |text| assert!(text.recognize_by_bison())))
        .with_own_clock(|| each(files, |text| tree_sitter.parse(text, None)))
        .run(15);
    let size = files.iter().map(String::len).sum();
    print_head(&["Lua", "MB/s", "lrsub is"]);
    println!("| lrsub, to an AST | {} |", cells(size, &parse, &parse));
    println!("| LALRPOP tables + logos, to the same AST | {} |", cells(size, &parse, &lalrpop));
    println!("| lrsub, recognising | {} |", cells(size, &recognize, &recognize));
    println!("| Bison + flex -Cf, recognising | {} |", cells(size, &recognize, &bison));
    println!("| tree-sitter-lua, to a lossless tree | {} |", cells(size, &parse, &tree_sitter));
}

pub fn python() {
    let files = &inputs::python();
    let mut tree_sitter = peers::python::tree_sitter();
    let all = Race::default()
        .with_own_clock(|| each(files, |text| Python::parse(text).unwrap()))
        .with_own_clock(|| each(files, |text| peers::python::by_ruff(text).unwrap()))
        .with_own_clock(|| each(files, |text| peers::python::by_rustpython(text).unwrap()))
        .with_own_clock(|| each(files, |text| tree_sitter.parse(text, None)))
        .run::<4>(15);
    let size = files.iter().map(String::len).sum();
    print_head(&["Python to a tree", "MB/s", "lrsub is"]);
    let names = [
        "lrsub",
        "ruff_python_parser, by hand",
        "rustpython-parser, by LALRPOP",
        "tree-sitter-python",
    ];
    for (name, times) in names.iter().zip(&all) {
        println!("| {name} | {} |", cells(size, &all[0], times));
    }
}

/// The seconds for all `files`. Each result is dropped, off the clock, before the next is made.
pub fn each<F, T>(files: impl IntoIterator<Item = F>, mut run: impl FnMut(F) -> T) -> f64 {
    files.into_iter().map(|file| seconds(|| run(file))).sum()
}

/// The speed of `other`, and how many times as fast `lrsub` is.
fn cells(size: usize, lrsub: &Times, other: &Times) -> String {
    let speed = other.megabytes_per_second(size);
    if std::ptr::eq(lrsub, other) {
        return format!("{speed:.0} | ");
    }
    format!("{speed:.0} | {}", lrsub.ratio_to(other))
}

//! What the benchmarks share: their inputs, lrsub's parsers, and a fair way to time contenders.

pub mod inputs;
pub mod json;
#[path = "../../examples/lua/grammar.rs"]
pub mod lua;
#[path = "../../examples/python/grammar.rs"]
pub mod python;
pub mod race;

/// Runs the `tables` that the command line names, or all if it names none.
pub fn run_wanted(tables: &[(&str, fn())]) {
    let names: Vec<&str> = tables.iter().map(|(name, _)| *name).collect();
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    if let Some(unknown) = wanted.iter().find(|name| !names.contains(&name.as_str())) {
        eprintln!("there is no table {unknown:?}: choose from {}", names.join(", "));
        std::process::exit(2);
    }
    for (name, print) in tables {
        if wanted.is_empty() || wanted.iter().any(|one| one == name) {
            print();
        }
    }
}

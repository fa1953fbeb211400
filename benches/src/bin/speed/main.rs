//! Prints the run-time tables of docs/performance.md: all of them, or those named as arguments.

mod allocations;
mod chart;
mod conflicts;
mod drivers;
mod layouts;
mod parsers;
mod scanners;
mod trees;
mod units;

fn main() {
    benches::run_wanted(&[
        ("json", parsers::json),
        ("lua", parsers::lua),
        ("python", parsers::python),
        ("units", units::all),
        ("scanners", scanners::all),
        ("layouts", layouts::all),
        ("drivers", drivers::ratios),
        ("conflicts", conflicts::all),
        ("trees", trees::all),
        ("fragments", drivers::short_fragments),
        ("scaling", drivers::scaling),
    ]);
}

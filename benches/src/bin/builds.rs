//! Prints the tables of docs/performance.md on what it costs to make a parser: all of them, or those
//! named as arguments. It takes some minutes.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{fs, mem};

use benches::inputs;
use benches::race::{Race, print_head};

const BENCHES: &str = env!("CARGO_MANIFEST_DIR");

fn main() {
    benches::run_wanted(&[("size", size), ("clean", clean), ("check", check), ("large", large)]);
}

/// What a process and its children used.
struct Usage {
    seconds: f64,
    megabytes: f64,
}

#[expect(clippy::zombie_processes, reason = "`wait4` reaps the child")]
fn run(command: &mut Command) -> Usage {
    let child = command.stdout(Stdio::null()).spawn();
    let child = child.unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let mut status = 0;
    // SAFETY: `rusage` is plain numbers, and both pointers are to live values.
    let usage = unsafe {
        let mut usage: libc::rusage = mem::zeroed();
        assert!(libc::wait4(child.id().cast_signed(), &mut status, 0, &mut usage) > 0);
        usage
    };
    assert_eq!(status, 0, "{command:?} failed");
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    let megabytes = usage.ru_maxrss as f64 * 1024.0 / 1e6;
    Usage { seconds: seconds(usage.ru_utime) + seconds(usage.ru_stime), megabytes }
}

fn scratch(name: &str) -> PathBuf {
    Path::new(BENCHES).join("target/builds").join(name)
}

fn cargo(arguments: &str, target: &Path) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.args(arguments.split(' ')).arg("--quiet").current_dir(BENCHES);
    command.env("CARGO_TARGET_DIR", target);
    command
}

fn size() {
    let target = Path::new(BENCHES).join("target");
    let kibibytes = |name: &str, profile: &str| {
        run(&mut cargo(&format!("build --profile {profile} -p json-{name}"), &target));
        let (program, stripped) =
            (target.join(format!("{profile}/json-{name}")), target.join("stripped"));
        run(Command::new("strip").arg(program).arg("-o").arg(&stripped));
        run(Command::new(&stripped).arg(inputs::directory("LRSUB_SHARED").join("json/canada.json")));
        fs::metadata(stripped).unwrap().len() as f64 / 1024.0
    };
    print_head(&["JSON parser", "Adds to a release binary, KiB", "With fat LTO, KiB"]);
    for name in ["lrsub", "winnow", "lalrpop"] {
        let [release, lto] =
            ["release", "lto"].map(|it| kibibytes(name, it) - kibibytes("empty", it));
        println!("| {name} | {release:.1} | {lto:.1} |");
    }
}

fn clean() {
    let build = |name: &str| {
        _ = fs::remove_dir_all(scratch("clean"));
        let mut command = cargo(&format!("build -p json-{name}"), &scratch("clean"));
        // Cargo compiles a crate incrementally if it has it by path, as it has lrsub here, but never
        // one from a registry or from git.
        run(command.env("CARGO_INCREMENTAL", "0")).seconds
    };
    let names = ["lrsub", "winnow", "lalrpop"];
    let race = names.iter().fold(Race::default(), |race, name| race.with_own_clock(|| build(name)));
    let times = race.run::<3>(5);
    print_head(&["Clean debug build of a JSON crate", "Processor time, s", "lrsub takes"]);
    for (name, own) in names.iter().zip(&times) {
        let shares = times[0].rounds().iter().zip(own.rounds()).map(|(lrsub, own)| lrsub / own);
        let seconds = median_and_spread(own.rounds().to_vec(), 1, "");
        println!("| {name} | {seconds} | {} |", median_and_spread(shares.collect(), 2, "×"));
    }
}

/// As in `0.52× (0.49–0.56)`.
fn median_and_spread(mut values: Vec<f64>, digits: usize, unit: &str) -> String {
    values.sort_by(f64::total_cmp);
    let [least, median, most] = [0, values.len() / 2, values.len() - 1].map(|at| values[at]);
    format!("{median:.digits$}{unit} ({least:.digits$}–{most:.digits$})")
}

/// Builds the `lrsub` command.
fn command() -> PathBuf {
    let target = Path::new(BENCHES).join("../target");
    run(&mut cargo("build --release --manifest-path ../Cargo.toml -p lrsub-cli", &target));
    target.join("release/lrsub")
}

fn postgres() -> PathBuf {
    inputs::directory("LRSUB_SHARED").join("grammars/postgres.y")
}

fn check() {
    let lrsub = command();
    print_head(&[
        "PostgreSQL's grammar",
        "`lrsub check`, s",
        "MB",
        "`bison -fsyntax-only`, s",
        "lrsub takes",
    ]);
    for algorithm in ["lalr", "ielr"] {
        let (mut own, mut bison) = (Command::new(&lrsub), Command::new("bison"));
        own.arg("check").arg(postgres()).args(["--algorithm", algorithm]);
        bison.args(["-fsyntax-only", "-Wnone", &format!("-Dlr.type={algorithm}")]).arg(postgres());
        let megabytes = run(&mut own).megabytes;
        let [own, bison] = Race::default()
            .with_own_clock(|| run(&mut own).seconds)
            .with_own_clock(|| run(&mut bison).seconds)
            .run(5);
        let (share, own, bison) = (bison.speed_over(&own), own.median(), bison.median());
        println!(
            "| {} | {own:.2} | {megabytes:.0} | {bison:.2} | {share:.2}× |",
            algorithm.to_uppercase()
        );
    }
}

fn large() {
    let converted = Command::new(command()).arg("convert").arg(postgres()).output().unwrap();
    assert!(converted.status.success());
    let main = "fn main() { _ = <Postgres as lrsub::Grammar>::parse(&std::env::args().collect::<String>()); }";
    let manifest = format!(
        "[workspace]\n[package]\nname = 'postgres'\nedition = '2024'\n\
         [dependencies]\nlrsub.path = '{BENCHES}/..'\n"
    );
    fs::create_dir_all(scratch("postgres/src")).unwrap();
    fs::write(scratch("postgres/Cargo.toml"), manifest).unwrap();
    fs::write(scratch("postgres/src/main.rs"), [&converted.stdout, main.as_bytes()].concat())
        .unwrap();

    print_head(&["With its dependencies built", "`cargo check`, s", "`cargo build`, s"]);
    let crates =
        [("lua", BENCHES.into()), ("python", BENCHES.into()), ("postgres", scratch("postgres"))];
    for (name, directory) in crates {
        let seconds = |verb: &str| {
            let mut command = cargo(&format!("{verb} -p {name}"), &scratch("debug"));
            run(command.current_dir(&directory));
            run(cargo(&format!("clean -p {name}"), &scratch("debug")).current_dir(&directory));
            run(&mut command).seconds
        };
        println!("| {name} | {:.1} | {:.1} |", seconds("check"), seconds("build"));
    }
}

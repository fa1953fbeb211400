//! The files that are parsed, from the directories that the environment names.

use std::path::{Path, PathBuf};
use std::{env, fs, process};

pub const JSON_FILES: [&str; 2] = ["citm_catalog.json", "canada.json"];

/// The directory in the environment variable `name`.
pub fn directory(name: &str) -> PathBuf {
    env::var_os(name).map(PathBuf::from).filter(|path| path.is_dir()).unwrap_or_else(|| {
        eprintln!("{name} must name a directory: see docs/performance.md");
        process::exit(2)
    })
}

pub fn json(name: &str) -> String {
    read(&directory("LRSUB_SHARED").join("json").join(name))
}

/// Every file of the Lua corpus, in the order of their paths, as UTF-8 and with no `#!` line.
pub fn lua() -> Vec<String> {
    let without_shebang = |text: String| match text.strip_prefix('#') {
        Some(rest) => rest.trim_start_matches(|c| c != '\n').to_owned(),
        None => text,
    };
    files("LRSUB_LUA_CORPUS").iter().map(|path| without_shebang(read(path))).collect()
}

/// The modules of Python's standard library, but for its tests, in the order of their paths.
pub fn python() -> Vec<String> {
    let is_module = |path: &&PathBuf| {
        path.extension().is_some_and(|it| it == "py")
            && !path.iter().any(|part| part == "test" || part == "tests")
    };
    files("LRSUB_PYTHON_LIBRARY").iter().filter(is_module).map(|path| read(path)).collect()
}

/// All the files under the directory in the environment variable `name`, sorted.
fn files(name: &str) -> Vec<PathBuf> {
    let (mut pending, mut files) = (vec![directory(name)], Vec::new());
    while let Some(path) = pending.pop() {
        match fs::read_dir(&path) {
            Ok(entries) => pending.extend(entries.flatten().map(|entry| entry.path())),
            Err(_) => files.push(path),
        }
    }
    files.sort();
    files
}

fn read(path: &Path) -> String {
    let bytes = fs::read(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    String::from_utf8_lossy(&bytes).into_owned()
}

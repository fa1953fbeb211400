//! The Rust files around a grammar's, in which its parts may be.

use std::fs;
use std::path::{Path, PathBuf};

use lrsub_tablegen::read::rust::File;

use crate::encoding;
use crate::source::{self, Source};

/// The files of the package that a grammar's file is in or, with no package, those of its folder.
#[derive(Default)]
pub struct Neighbours {
    /// The grammar's file. It is empty for standard input, which has no neighbours.
    own: PathBuf,
    root: PathBuf,
    is_package: bool,
}

impl Neighbours {
    pub fn of(path: &Path) -> Self {
        let own = path.canonicalize().ok().filter(|_| path != Path::new("-"));
        let Some(own) = own else { return Self::default() };
        let package = own.ancestors().find(|folder| is_package(folder));
        let root = package.or(own.parent()).unwrap_or(&own).to_owned();
        Self { is_package: package.is_some(), own, root }
    }

    /// The module of the grammar's file.
    pub fn module(&self) -> Vec<String> {
        self.module_of(&self.own)
    }

    /// The other files that may hold a part. Those that cannot be read are passed over.
    pub fn with_parts(&self) -> Vec<(Source, File)> {
        let (mut folders, mut paths) = (vec![self.root.clone()], Vec::new());
        while let Some(folder) = folders.pop() {
            for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
                let path = entry.path();
                if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                    folders.extend((self.is_package && holds_sources(&path)).then_some(path));
                } else if path.extension().is_some_and(|it| it == "rs") && path.is_file() {
                    paths.extend((path != self.own).then_some(path));
                }
            }
        }
        paths.sort();
        let here = Path::new(".").canonicalize().unwrap_or_default();
        let read = |path: &PathBuf| {
            let text = encoding::text(&fs::read(path).ok()?);
            let name = source::name(path.strip_prefix(&here).unwrap_or(path));
            (text.contains("grammar") && text.contains("part")).then(|| {
                let source = Source::new(name, text.clone().into_bytes());
                (source, File { module: self.module_of(path), text })
            })
        };
        paths.iter().filter_map(read).collect()
    }

    /// `a::b` for `src/a/b.rs` and for `src/a/b/mod.rs`.
    fn module_of(&self, path: &Path) -> Vec<String> {
        let path = path.strip_prefix(&self.root).unwrap_or(path).with_extension("");
        let names = path.strip_prefix("src").unwrap_or(&path).iter();
        let mut module: Vec<_> = names.map(|name| name.to_string_lossy().into_owned()).collect();
        module.pop_if(|last| ["mod", "lib", "main"].contains(&last.as_str()));
        module
    }
}

fn is_package(folder: &Path) -> bool {
    folder.join("Cargo.toml").is_file()
}

/// Whether `folder` is not hidden, not Cargo's output and no package of its own.
fn holds_sources(folder: &Path) -> bool {
    let is_hidden =
        folder.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
    !is_hidden && !folder.join("CACHEDIR.TAG").exists() && !is_package(folder)
}

//! Reads what a crate's modules import, from their tokens. Comments and doc links have none.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// The path of a module from the root of its crate.
pub type Module = Vec<String>;

#[derive(Default)]
pub struct Crate {
    /// The modules that have a file.
    pub modules: BTreeSet<Module>,
    /// Each path that begins with `crate` or `super`, made absolute, after the module that has it.
    pub imports: BTreeSet<(Module, Vec<String>)>,
    /// The name of the type in each `impl`, after the module that has it.
    pub impls: BTreeSet<(Module, String)>,
}

impl Crate {
    /// The crate in the folder `name` of the workspace.
    pub fn read(name: &str) -> Self {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(name).join("src");
        let (mut found, mut pending) = (Self::default(), vec![root.clone()]);
        while let Some(path) = pending.pop() {
            if path.is_dir() {
                pending.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
            } else if path.extension().is_some_and(|it| it == "rs") {
                found.add(path.strip_prefix(&root).unwrap(), &fs::read_to_string(&path).unwrap());
            }
        }
        found
    }

    /// A crate of these files, each a path under `src` and a text.
    pub fn of(files: &[(&str, &str)]) -> Self {
        let mut found = Self::default();
        files.iter().for_each(|(path, text)| found.add(Path::new(path), text));
        found
    }

    fn add(&mut self, file: &Path, text: &str) {
        let mut module: Module =
            file.with_extension("").iter().map(|part| part.to_string_lossy().into()).collect();
        module.pop_if(|last| matches!(last.as_str(), "mod" | "lib" | "main"));
        self.scan(&module, text.parse().unwrap());
        self.modules.insert(module);
    }

    fn scan(&mut self, module: &Module, tokens: TokenStream) {
        let tokens: Vec<_> = tokens.into_iter().collect();
        let mut rest = &tokens[..];
        while let [first, after @ ..] = rest {
            rest = match (first, after) {
                (_, [name, TokenTree::Group(body), after @ ..]) if is(first, "mod") => {
                    self.scan(&[module.clone(), vec![name.to_string()]].concat(), body.stream());
                    after
                }
                (_, [colon, ..])
                    if (is(first, "crate") || is(first, "super")) && is(colon, ":") =>
                {
                    self.path(module, module.clone(), rest)
                }
                (TokenTree::Group(group), _) => {
                    self.scan(module, group.stream());
                    after
                }
                _ if is(first, "impl") => {
                    self.impls.extend(implementor(after).map(|name| (module.clone(), name)));
                    after
                }
                _ => after,
            };
        }
    }

    /// Follows the path, or tree of paths, at the start of `tokens` from `at`. Gives what comes after.
    fn path<'t>(
        &mut self,
        from: &Module,
        mut at: Module,
        tokens: &'t [TokenTree],
    ) -> &'t [TokenTree] {
        let [first, after @ ..] = tokens else { return tokens };
        match first {
            TokenTree::Group(group) => {
                let branches: Vec<_> = group.stream().into_iter().collect();
                for branch in branches.split(|token| is(token, ",")) {
                    self.path(from, at.clone(), branch);
                }
                return after;
            }
            _ if is(first, "crate") => at.clear(),
            _ if is(first, "super") => drop(at.pop()),
            _ if is(first, "self") || is(first, "<") => {}
            _ => at.push(first.to_string()),
        }
        match after {
            [one, two, after @ ..] if is(one, ":") && is(two, ":") => self.path(from, at, after),
            _ => {
                self.imports.insert((from.clone(), at));
                after
            }
        }
    }
}

/// The last name outside angle brackets in the `header` of an `impl`.
fn implementor(header: &[TokenTree]) -> Option<String> {
    let (mut depth, mut name) = (0, None);
    for (index, token) in header.iter().enumerate() {
        match token {
            _ if is(token, "<") => depth += 1,
            _ if is(token, ">") && !is(&header[index - 1], "-") => depth -= 1,
            _ if depth > 0 => {}
            _ if is(token, "where") => return name,
            TokenTree::Group(body) if body.delimiter() == Delimiter::Brace => return name,
            TokenTree::Ident(word) => name = Some(word.to_string()),
            _ => {}
        }
    }
    None
}

fn is(token: &TokenTree, text: &str) -> bool {
    !matches!(token, TokenTree::Group(_)) && token.to_string() == text
}

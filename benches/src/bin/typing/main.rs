//! Deletes a statement of real code and types it back, a key at a time, beside tree-sitter.

mod harm;
mod keys;

use std::ops::Range;

use benches::inputs;
use benches::lua::Lua;
use benches::python::Python;
use benches::race::{print_head, seconds};
use fastrand::Rng;
use harm::{Function, Harm};
use keys::{Key, keys};
use lrsub::Grammar;
use lrsub::tree::{Event, Tree};
use tree_sitter::{InputEdit, Parser, Point};

const FILES: usize = 12;
const STATEMENTS_PER_FILE: usize = 5;
const STATEMENT_BYTES: Range<usize> = 20..401;

struct Language {
    name: &'static str,
    /// Valid texts that can follow each other.
    modules: Vec<String>,
    tree: fn(&str) -> Tree,
    peer: Parser,
}

fn main() {
    benches::run_wanted(&[("lua", lua), ("python", python)]);
}

fn lua() {
    let modules = inputs::lua().iter().map(|text| format!("do\n{text}\nend\n")).collect();
    let tree = |text: &str| Lua::tree(text).unwrap();
    report(Language { name: "Lua", modules, tree, peer: peers::lua::tree_sitter() });
}

fn python() {
    let modules = inputs::python().into_iter().filter(|text| text.ends_with('\n'));
    let modules = modules.filter(|text| Python::recognize(text).is_ok()).collect();
    let tree = |text: &str| Python::tree(text).unwrap();
    report(Language { name: "Python", modules, tree, peer: peers::python::tree_sitter() });
}

fn report(mut language: Language) {
    let times = ["median, µs", "99th percentile", "tree-sitter's median", "its 99th percentile"];
    let harms = ["broken", "lose a function", "no error near"];
    print_head(&[&[language.name, "lines", "keys"], &times[..], &harms].concat());
    let seed = std::env::var("LRSUB_SEED").map_or(1, |seed| seed.parse().unwrap());
    for adds_closers in [false, true] {
        for lines in [1_000, 10_000] {
            // The same statements are typed at each size.
            let (mut rng, mut figures) = (Rng::with_seed(seed), Figures::default());
            for _ in 0..FILES {
                let small = join(&language.modules, 1_000, &mut rng);
                let [before, after] =
                    [(); 2].map(|()| join(&language.modules, (lines - 1_000) / 2, &mut rng.fork()));
                let text = [&*before, &small, &after].concat();
                for span in statements(&(language.tree)(&small), &mut rng) {
                    let span = before.len() + span.start..before.len() + span.end;
                    figures.retype(&mut language, &text, span, adds_closers);
                }
            }
            figures.print(if adds_closers { "with closers" } else { "plain" }, lines);
        }
    }
}

/// Random modules, of at most so many `lines` together and nearly that many.
fn join(modules: &[String], mut lines: usize, rng: &mut Rng) -> String {
    let mut text = String::new();
    for _ in 0..500 {
        let module = &modules[rng.usize(..modules.len())];
        if let Some(rest) = lines.checked_sub(module.lines().count()) {
            (text, lines) = (text + module, rest);
        }
    }
    text
}

/// The bytes of some random statements.
fn statements(tree: &Tree, rng: &mut Rng) -> Vec<Range<usize>> {
    let spans = tree.root().events().filter_map(|event| match event {
        Event::Enter(node) if node.name() == "statement" => {
            Some(node.span().start..node.span().start + node.text().trim_end().len())
        }
        _ => None,
    });
    rng.choose_multiple(
        spans.filter(|span| STATEMENT_BYTES.contains(&span.len())),
        STATEMENTS_PER_FILE,
    )
}

#[derive(Default)]
struct Figures {
    /// The seconds of each key.
    own: Vec<f64>,
    peer: Vec<f64>,
    harm: Harm,
}

impl Figures {
    fn retype(
        &mut self,
        language: &mut Language,
        original: &str,
        statement: Range<usize>,
        adds_closers: bool,
    ) {
        let mut text = original.to_owned();
        let (fresh, mut peer_tree) =
            ((language.tree)(&text), language.peer.parse(&text, None).unwrap());
        let deletion = Key { span: statement.clone(), text: String::new() };
        let mut all = keys(&original[statement.clone()], statement.start, adds_closers);
        all.insert(0, deletion);
        let mut tree = (language.tree)(&text);
        for key in &all {
            let edit = apply(key, &mut text);
            self.own.push(seconds(|| {
                let changes = tree.update([(key.span.clone(), &*key.text)]).unwrap();
                (changes, Vec::from_iter(tree.repairs().iter().map(ToString::to_string)))
            }));
            let mut old_tree = peer_tree.clone();
            self.peer.push(seconds(|| {
                old_tree.edit(&edit);
                peer_tree = language.peer.parse(&text, Some(&old_tree)).unwrap();
            }));
        }
        assert!(tree == fresh);

        // A pass of its own, since a walk through the tree would empty the caches.
        let functions = Function::all_outside(&fresh, statement.clone());
        for key in &all {
            tree.update([(key.span.clone(), &*key.text)]).unwrap();
            let end = statement.end + tree.bytes().len() - original.len();
            self.harm.judge(&tree, statement.start..end, &functions);
        }
    }

    fn print(mut self, title: &str, lines: usize) {
        let Harm { broken, lost_functions, far_errors } = self.harm;
        print!("| {title} | {lines} | {} ", self.own.len());
        for times in [&mut self.own, &mut self.peer] {
            times.sort_by(f64::total_cmp);
            let [median, high] = [50, 99].map(|percent| 1e6 * times[times.len() * percent / 100]);
            print!("| {median:.0} | {high:.0} ");
        }
        let percent = |part: usize, whole: usize| 100.0 * part as f64 / whole as f64;
        let shares = [(broken, self.own.len()), (lost_functions, broken), (far_errors, broken)];
        shares.iter().for_each(|&(part, whole)| print!("| {:.1}% ", percent(part, whole)));
        println!("|");
    }
}

/// Edits `text`, and describes that for tree-sitter.
fn apply(key: &Key, text: &mut String) -> InputEdit {
    let point = |before: &str| {
        Point::new(before.matches('\n').count(), before.rsplit('\n').next().map_or(0, str::len))
    };
    let (start_byte, old_end_byte) = (key.span.start, key.span.end);
    let [start_position, old_end_position] =
        [start_byte, old_end_byte].map(|end| point(&text[..end]));
    text.replace_range(key.span.clone(), &key.text);
    let new_end_byte = start_byte + key.text.len();
    let new_end_position = point(&text[..new_end_byte]);
    InputEdit {
        start_byte,
        old_end_byte,
        new_end_byte,
        start_position,
        old_end_position,
        new_end_position,
    }
}

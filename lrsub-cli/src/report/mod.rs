//! `lrsub report`: the grammar and its automaton as a page, or as a graph.

mod dot;
mod html;
mod page;
mod railroad;
mod states;

use lrsub_tablegen::automaton::Item;
use lrsub_tablegen::grammar::{Grammar, Symbol};

use crate::args::{Report, ReportFormat};
use crate::console::Console;
use crate::stop::Stop;
use crate::tables::Tables;

pub fn run(args: &Report, console: &mut Console) -> Result<(), Stop> {
    let (file, tables) = Tables::load(&args.build, console)?;
    let text = match args.format {
        ReportFormat::Dot => dot::graph(&tables),
        ReportFormat::Html => {
            let conflicts = tables.explain_conflicts(file.notation, console);
            console.progress.during("drawing", || page::page(&file, &tables, &conflicts))
        }
    };
    let Some(path) = &args.output else { return console.verbatim(text.as_bytes()) };
    let cannot = |reason: String| Stop::Usage(format!("cannot write {}: {reason}", path.display()));
    if path
        .canonicalize()
        .is_ok_and(|path| args.build.grammar.canonicalize().is_ok_and(|it| it == path))
    {
        return Err(cannot("it is the grammar".into()));
    }
    std::fs::write(path, text).map_err(|error| cannot(error.to_string()))
}

/// `expr → expr • "+" expr`
fn item_text(grammar: &Grammar, item: Item, spell: impl Fn(Symbol) -> String) -> String {
    let rule = grammar.rule(item.rule);
    let mut words: Vec<_> = rule.right.iter().copied().map(&spell).collect();
    words.insert(item.dot.into(), "•".into());
    format!("{} → {}", spell(Symbol::Nonterminal(rule.left)), words.join(" "))
}

//! The tables as the runtime reads them.

use lrsub_runtime::tables::{Action, ActionCodec, Split, Syntax};
use lrsub_tablegen::options::{Layout, Options};
use lrsub_tablegen::{RuleId, StateId, Terminal, compile};

use crate::support::grammars::grammar;

fn syntax(layout: Option<Layout>) -> &'static Syntax {
    let options = Options { layout, ..Options::default() };
    compile(&grammar("S: a T b; T: c | T c"), &options).unwrap().leak(|_| unreachable!())
}

#[test]
fn every_action_comes_back_from_its_cell_in_the_largest_tables() {
    let (codec, splits) = (ActionCodec { rows: 40_000, rules: 10_000 }, 5535);
    assert!(codec.fits(splits.into()) && !codec.fits(usize::from(splits) + 1));
    let actions = [Action::Error, Action::Accept]
        .into_iter()
        .chain((1..50_000).map(StateId).map(Action::Shift))
        .chain((1..10_000).map(RuleId).map(Action::Reduce))
        .chain((0..splits).map(Split).map(Action::Split));
    for action in actions {
        assert_eq!(codec.decode(codec.encode(action)), action);
    }
}

#[test]
fn compile_gives_sequels_unless_a_layout_is_named() {
    assert!(syntax(None).tables.sequels.is_some());
    assert!(syntax(Some(Layout::Packed)).tables.sequels.is_none());
}

#[test]
fn invalid_text_is_a_syntax_error_and_no_table_fault() {
    for (_, layout) in Layout::NAMED {
        let tables = &syntax(Some(layout)).tables;
        assert_eq!(tables.action(StateId::START, Terminal::INVALID), Action::Error);
        assert_eq!(tables.entry_states(Terminal::INVALID).len(), 0);
    }
}

#[test]
#[cfg(debug_assertions)]
fn a_table_fault_panics_in_a_debug_build() {
    use lrsub_runtime::tables::{Cells, Matrix, Tables};
    use lrsub_tablegen::Nonterminal;

    fn assert_fault<T>(lookup: impl FnOnce() -> T + std::panic::UnwindSafe) {
        let panic = std::panic::catch_unwind(lookup).err().expect("no panic");
        assert!(panic.downcast_ref::<String>().unwrap().starts_with("table fault"));
    }

    let syntax = syntax(None);
    let tables = &syntax.tables;
    let (no_rule, no_terminal) =
        (RuleId::new(tables.lengths.len()), Terminal(tables.terminal_count));
    assert_fault(|| tables.action(StateId::START, no_terminal));
    assert_fault(|| tables.action(StateId::new(tables.state_count()), Terminal::END));
    assert_fault(|| tables.goto(StateId::START, Nonterminal::ACCEPT));
    assert_fault(|| tables.left(no_rule));
    assert_fault(|| tables.length(no_rule));
    assert_fault(|| syntax.right(no_rule));
    assert_fault(|| syntax.terminal(no_terminal));

    let actions = Matrix::Packed { rows: 1, cells: Cells(&[0xff, 0xff]) };
    let corrupt = Tables { actions, sequels: None, ..*tables };
    assert_fault(|| corrupt.action(StateId::START, Terminal::END));
}

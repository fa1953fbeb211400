//! Shows the forest of stacks after each token of a fragment.

use std::collections::HashMap;

use lrsub_runtime::base::Heap;
use lrsub_runtime::engine::substring::StackForest;
use lrsub_runtime::protocol::Verdict;
use lrsub_runtime::tables::{Symbol, Tables};
use lrsub_tablegen::StateId;

use super::input::Input;
use crate::text::counted;

const PATHS_SHOWN: usize = 12;
const STATES_SHOWN: usize = 10;

/// Each path is written from the deepest state that is known up to its root. A state is the symbol
/// that enters it, with its number in `lrsub report`.
pub fn trace(input: &Input) -> Vec<String> {
    let machine = input.machine;
    // Sequels skip steps and leave out states that no reduction can uncover. A trace shows them all.
    let tables = &Tables { sequels: None, ..machine.syntax.tables };
    if tables.generalized {
        return vec!["no trace: the generalized driver keeps a graph, not a forest".into()];
    }
    let numbers = machine.states.iter().enumerate().rev();
    let numbers: HashMap<_, _> =
        numbers.filter_map(|(number, &state)| Some((state?, number))).collect();
    let describe = |state: &StateId| {
        let symbol = machine.syntax.symbol_before(*state);
        let number = numbers.get(state).copied().unwrap_or_default();
        format!("{}[{number}]", symbol.map(|it| machine.spell(it)).unwrap_or_default())
    };
    let kinds: Vec<_> = input.tokens().iter().map(|token| token.kind).collect();
    let (mut forest, mut lines) = (StackForest::<Heap>::default(), Vec::new());
    forest.restart(None);
    for (index, &kind) in kinds.iter().enumerate() {
        let name = machine.spell(Symbol::Terminal(kind));
        let later =
            &kinds[index + 1..kinds.len().min(index + usize::from(tables.lookahead.max(1)))];
        if !matches!(forest.read_before(tables, kind, later), Ok(Verdict::Shifted)) {
            lines.push(format!("{name}: no stack can take it"));
            break;
        }
        let paths = forest.paths();
        lines.push(format!("{name}: {}", counted(paths.len(), "stack")));
        for path in paths.iter().take(PATHS_SHOWN) {
            let top = &path[path.len().saturating_sub(STATES_SHOWN)..];
            lines.push(format!("    … {}", top.iter().map(describe).collect::<Vec<_>>().join(" ")));
        }
        lines.extend(
            (paths.len() > PATHS_SHOWN)
                .then(|| format!("    and {} more", paths.len() - PATHS_SHOWN)),
        );
    }
    lines
}

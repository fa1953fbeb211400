//! The repairs that the firmware's sessions expect of the board, beside the least there are.

use lrsub::Grammar;

#[path = "../../examples/firmware/src/commands.rs"]
#[expect(dead_code, reason = "no command is obeyed")]
mod commands;

use commands::Commands;

/// Each line of `session` whose answer starts with `verb`, and the repaired line that it quotes.
fn answers<'a>(session: &'a str, verb: &str) -> Vec<(&'a str, &'a str)> {
    let quoted = |answer: &'a str| answer.strip_prefix(verb)?.split('`').nth(1);
    let pairs = session.lines().zip(session.lines().skip(1));
    let found: Vec<_> =
        pairs.filter_map(|(line, answer)| line.strip_prefix("> ").zip(quoted(answer))).collect();
    assert!(found.len() > 5, "{found:?}");
    found
}

/// How many tokens must be put in, taken out or replaced to make `line` a command.
fn least_cost(line: &str) -> usize {
    Commands::parser().global().repair(line).repairs.cost()
}

#[test]
fn the_board_reads_each_line_as_a_command_that_is_no_further_off_than_it_must_be() {
    let mut searched = 0;
    let sessions = [
        (include_str!("../../examples/firmware/sessions/repair.txt"), "read as"),
        (include_str!("../../examples/firmware/sessions/fallback.txt"), "guessed"),
    ];
    for (line, repaired) in sessions.into_iter().flat_map(|(session, verb)| answers(session, verb))
    {
        let found = lrsub::Parser::<Commands, lrsub::Fixed<12, 20, 18, 200, 4>>::new().repair(line);
        assert_eq!(Commands::recognize(repaired), Ok(()));
        assert!(!found.is_least || found.repairs.cost() == least_cost(line), "{line}");
        searched += usize::from(found.is_least);
    }
    assert!(searched > 5, "{searched}");
}

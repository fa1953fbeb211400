//! The repairs that the firmware's sessions expect of the board, beside those made on the heap.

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

#[test]
fn with_room_to_search_the_board_repairs_as_the_heap_does() {
    let session = include_str!("../../examples/firmware/sessions/repair.txt");
    for (line, repaired) in answers(session, "read as") {
        assert_eq!(Commands::recover(line).repairs.apply(line), repaired);
    }
}

#[test]
fn with_a_full_chart_it_guesses_as_the_heap_does_with_no_steps_and_here_at_no_more_cost() {
    let session = include_str!("../../examples/firmware/sessions/fallback.txt");
    for (line, repaired) in answers(session, "guessed") {
        let guess = Commands::parser().step_budget(0).repair(line).repairs;
        assert_eq!(guess.apply(line), repaired);
        assert_eq!(guess.cost(), Commands::repair(line).repairs.cost(), "{line}");
    }
}

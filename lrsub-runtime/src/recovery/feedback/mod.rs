//! Recovery for a lexer that reads what actions wrote, as one for C reads the names of types.
//!
//! Such a lexer cannot be read ahead of the actions that it watches. So up to the first error the
//! input is parsed as it is read, and `early` runs those actions in time. What has run cannot be taken
//! back, so the repairs must leave the parser's first moves as they were. The parse of the repaired
//! input then passes over those moves, and each action runs once.

mod early;
mod prefix;

use core::cell::RefCell;

use early::{Early, Recording};
use prefix::{Prefix, Resuming};

use super::Settings;
use super::buffered::Buffered;
use super::change::Change;
use super::draft::{Original, remove};
use super::driver::{is_repairable, pass, plan_for, plan_in_full};
use super::replay::Replay;
use super::report::{Edit, Repair, Repairs};
use crate::base::{Buffer, Full, Storage};
use crate::engine::{Engine, Language};
use crate::error::{Error, Found, Locator};
use crate::protocol::{Lexeme, Lexemes, NoActions, Sink, Watch};
use crate::scanner::Token;

/// Does what [`recover`](super::recover) does, for a lexer that has this `watch` on the actions.
pub fn recover<
    'input,
    G: Language,
    S: Storage,
    I: Lexemes<'input>,
    K: Sink<Lexeme<'input, I::Token>>,
>(
    engine: &mut Engine<G, S>,
    settings: Settings,
    (source, watch): (&mut I, Watch),
    sink: &mut K,
    repairs: &mut Repairs<S>,
    is_least: &mut bool,
) -> Result<(), Error<K::Error>> {
    let (syntax, text) = (engine.syntax(), source.lexeme(Token::default()).text);
    let buffered = RefCell::new(Buffered::<I::Token, S>::new());
    let mut early = Early::new(sink, &buffered, text, watch);
    let verdict = pass(engine, Recording { source, buffered: &buffered }, Some(&mut early));
    let (done, failure) = early.finish(verdict.is_ok());
    let failure = failure.map(|failure| {
        Error::in_text(syntax, failure, source.text(), None, &mut Locator::default())
    });
    let mut error = match verdict {
        Err(error) if is_repairable(&error) => error,
        _ => {
            *is_least = verdict.is_ok();
            return failure.map_or(verdict, Err);
        }
    };

    let mut buffered = buffered.into_inner();
    if !buffered.fill(
        source,
        #[cfg(feature = "alloc")]
        settings,
    ) {
        error.blame_capacity::<S>();
        return Err(failure.unwrap_or(error));
    }
    let mut original = Original::of_text(syntax, text, G::next_token);
    let payloads = buffered.lend(&mut original, source.text().is_some());
    // The least that must stay: nothing, then the tokens that were used, then also those that chose
    // the reductions. So the repairs are those of any other lexer whenever they can be.
    let looked_at = error.token_index().min(done.shifts + usize::from(syntax.tables.lookahead));
    let mut tried = None;
    for kept in [0, done.shifts, looked_at] {
        if tried.replace(kept) == Some(kept) {
            continue;
        }
        let planned = plan_after(kept, engine, settings, &original, repairs);
        if planned.is_err() {
            error.blame_capacity::<S>();
        }
        let Ok(Some(is_plan_least)) = planned else { break };
        if begins_with(done, engine, Replay::new(source, &original, &mut [], repairs), repairs) {
            *is_least = is_plan_least && kept == 0;
            let repaired = Replay::new(source, &original, payloads, repairs);
            return match failure {
                Some(failure) => Err(failure),
                None => pass(engine, repaired, Some(&mut Resuming::new(sink, done))),
            };
        }
    }
    repairs.list.clear();
    Err(failure.unwrap_or(error))
}

/// Whether the parse of the `repaired` input begins with the moves that are `done`, on the same tokens.
fn begins_with<'input, G: Language, S: Storage>(
    done: Prefix,
    engine: &mut Engine<G, S>,
    repaired: impl Lexemes<'input>,
    repairs: &Repairs<S>,
) -> bool {
    if repairs.edits().next().is_some_and(|edit| edit.token_index() < done.shifts) {
        return false;
    }
    let no_actions = &mut NoActions;
    let mut sink = Resuming::new(no_actions, done);
    // A limit that it runs into later is for the real parse to report.
    let _ = pass(engine, repaired, Some(&mut sink));
    sink.passed == done
}

/// Plans repairs that leave the first `kept` tokens alone, unless there are no such repairs.
fn plan_after<G: Language, S: Storage>(
    kept: usize,
    engine: &mut Engine<G, S>,
    mut settings: Settings,
    original: &Original<'_>,
    repairs: &mut Repairs<S>,
) -> Result<Option<bool>, Full> {
    repairs.list.clear();
    if kept == 0 {
        return plan_for(engine, settings, original, repairs);
    }
    repairs.list.try_push(lock(original, kept)?)?;
    // A global search would begin by dropping every repair.
    settings.is_global = false;
    let planned = plan_in_full(engine, settings, original, repairs);
    if repairs.first().is_some_and(|first| first.cost() == 0) {
        remove(&mut repairs.list, 0..1);
    }
    planned
}

/// A repair that changes nothing and spans the first `count` tokens. No plan edits inside a repair.
fn lock(original: &Original<'_>, count: usize) -> Result<Repair, Full> {
    let found =
        Found { terminal: original.tokens[0].kind, text: Default::default(), invalid: None };
    let mut repair = Repair::new(found, None);
    for index in [0, count - 1].into_iter().take(count) {
        let Token { kind, start, end } = original.tokens[index];
        let mut edit = Edit::new(original.syntax, Change::replace(index, kind), kind, start..end);
        edit.price = 0;
        Buffer::try_push(&mut repair.edits, edit)?;
    }
    Ok(repair)
}

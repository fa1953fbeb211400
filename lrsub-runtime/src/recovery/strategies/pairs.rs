//! A pair of brackets that is missing or extra, as one mistake: `if (a) && (b)`.

use crate::base::{Full, Storage, Terminal};
use crate::recovery::change::Change;
use crate::recovery::judge::Contest;
use crate::recovery::tuning::{CONFIRM, DOUBT, EDIT, NEAR, PAIR, PAIR_BESIDE};
use crate::tables::{Shape, Syntax};

/// Offers to add a pair of brackets around the error, or to remove one.
pub fn propose<S: Storage>(contest: &mut Contest<'_, S>) -> Result<(), Full> {
    let (draft, error) = (contest.draft, contest.error);
    let (line, horizon) = (draft.line(error, 2 * NEAR), draft.len().min(error + DOUBT));
    if contest.advice.is_empty() && !contest.is_open_to(2 * EDIT + PAIR + PAIR_BESIDE) {
        return Ok(());
    }
    for (opener, closer) in brackets(draft.syntax) {
        for start in line.start..=error {
            let open = Change::insert(start, opener);
            // With the opener alone, the parser gets to where the closer is wanted, or a little past.
            if draft.could_fit(open)
                && let Some(failure) = contest.trial.try_script(draft, &[open], horizon)?
                && failure > error
            {
                for end in failure.saturating_sub(CONFIRM).max(error + 1)..=failure {
                    offer(contest, [open, Change::insert(end, closer)])?;
                }
            }
            if draft.kind(start) == opener {
                let mut depth = 0;
                let closes = |&index: &usize| {
                    let kind = draft.kind(index);
                    depth += i32::from(kind == opener) - i32::from(kind == closer);
                    depth == 0
                };
                if let Some(end) = (start..horizon).find(closes) {
                    offer(contest, [start, end].map(Change::delete))?;
                }
            }
        }
    }
    Ok(())
}

fn offer<S: Storage>(contest: &mut Contest<'_, S>, pair: [Change; 2]) -> Result<(), Full> {
    let (draft, tokens) = (contest.draft, pair[0].start()..pair[1].end());
    let Some(next) = draft.entries.get(tokens.end) else { return Ok(()) };
    let written = next.number - draft.entries[tokens.start].number;
    let has_repair =
        written as usize != tokens.len() || tokens.clone().any(|it| draft.is_locked(it));
    if has_repair || !draft.could_fit(pair[1]) || pair.iter().any(|&it| contest.switches_mode(it)) {
        return Ok(());
    }
    let is_beside = pair[0].put() == Some(draft.kind(tokens.start))
        && pair[1].put() == Some(draft.kind(tokens.end - 1));
    let slip = PAIR + if is_beside { PAIR_BESIDE } else { 0 };
    if contest.trial.try_script(draft, &pair, tokens.end + 1)?.is_none()
        && contest.offer(&pair, Some(contest.penalty(&pair) + slip))?
        && let Some(plan) = contest.plans.last_mut()
    {
        plan.is_pair = true;
    }
    Ok(())
}

/// The grammar's brackets that may be inserted, each opener with its closer.
fn brackets(syntax: &Syntax) -> impl Iterator<Item = (Terminal, Terminal)> {
    let named = move |name: &'static str, shape| {
        syntax.tables.terminals().find(move |&terminal| {
            let info = syntax.terminal(terminal);
            info.shape == shape && info.name == name && info.prices.insert > 0
        })
    };
    let pair = move |(open, close)| named(open, Shape::Opening).zip(named(close, Shape::Closing));
    [("(", ")"), ("[", "]"), ("{", "}")].into_iter().filter_map(pair)
}

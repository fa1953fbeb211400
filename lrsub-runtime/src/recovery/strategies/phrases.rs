//! Repairs on the stack: Traviolia's section 5.6, steps II.B.5 and 6.
//!
//! The chart reads the symbols on the stack in place of their tokens. A long phrase can only be kept or
//! dropped as a whole, so an opener that is far from the error costs no more to find than a near one.

use alloc::vec::Vec;
use core::ops::Range;

use super::far::Shortlist;
use crate::base::{Heap, Storage};
use crate::recovery::budget::Exhausted;
use crate::recovery::change::{Change, Cost};
use crate::recovery::chart::{Chart, Region};
use crate::recovery::draft::{Draft, Entry};
use crate::recovery::judge::Contest;
use crate::recovery::table::Number;
use crate::recovery::trial::Frame;
use crate::recovery::tuning::{CONFIRM, FOLLOWED, LONG_PHRASE, MAX_PHRASES, MAX_SCRIPTS};
use crate::tables::Symbol;

/// The top of a stack and the tokens after it, with each long phrase abridged.
#[derive(Default)]
struct Abridged {
    entries: Vec<Entry>,
    /// For each entry, the tokens of the draft that are taken out with it.
    tokens: Vec<Range<usize>>,
    phrases: Vec<(Range<usize>, Cost)>,
}

/// Offers the likeliest of the least repairs, if they cost at most `limit`. `near` is where the search
/// around the error started.
pub fn propose<S: Storage>(
    contest: &mut Contest<'_, S>,
    near: usize,
    limit: Cost,
) -> Result<(), Exhausted> {
    let draft = contest.draft;
    if !contest.budget.is_worth_a_search() {
        return Err(Exhausted);
    }
    contest.trial.seek(draft, near)?;
    let seeds = contest.trial.seeds();
    let frames: Vec<Frame> = seeds.path().take(MAX_PHRASES).collect();
    let Some(lowest) = frames.last() else { return Ok(()) };
    let mut abridged = Abridged::default();
    for (index, frame) in frames.iter().enumerate().rev() {
        let end = index.checked_sub(1).map_or(near, |above| frames[above].first as usize);
        abridged.add(draft, frame.first as usize..end, draft.syntax.symbol_before(frame.state));
    }
    // The tokens near the error have been searched. They are here to be parsed, not edited.
    let (editable, end) = (abridged.entries.len(), draft.len().min(contest.error + 1 + CONFIRM));
    abridged.add(draft, near..end, None);
    let is_settled = limit <= contest.unit;
    abridged.entries[editable..].iter_mut().for_each(|entry| entry.is_locked |= is_settled);

    let mut chart = Chart::<Heap>::default();
    let region = Region {
        draft: &draft.with_entries(&abridged.entries),
        tokens: 0..abridged.entries.len(),
        seeds: seeds.from(lowest.below),
        stretches: &[],
        least_price: 1,
        limit,
        wants_rivals: true,
        banned: &[],
        phrases: &abridged.phrases,
    };
    let outcome = chart.search(&region, contest.budget);
    let mut scripts = Shortlist::<Vec<Change>, FOLLOWED>::new();
    let (mut odometer, mut script, mut seen) = (Default::default(), Vec::new(), Vec::new());
    while chart.cost().is_some()
        && seen.len() < MAX_SCRIPTS
        && let Some(steps) = chart.next_script(&mut odometer, &mut script)?
    {
        contest.budget.spend(steps)?;
        let real = abridged.expand(&script);
        if real.first().is_some_and(|first| first.start() < near) && !seen.contains(&real) {
            scripts.add(contest.penalty(&real), real.clone());
        }
        seen.push(real);
    }
    scripts.values().try_for_each(|script| contest.offer(&script, None).map(drop))?;
    outcome
}

impl Abridged {
    /// Adds `tokens`, which are one `symbol` if that is given.
    fn add(&mut self, draft: &Draft<'_>, tokens: Range<usize>, symbol: Option<Symbol>) {
        let Some(symbol) = symbol.filter(|_| tokens.len() > LONG_PHRASE) else {
            for index in tokens {
                let is_locked = draft.is_locked(index);
                self.entries.push(Entry { is_locked, ..draft.entries[index] });
                self.tokens.push(index..index + 1);
            }
            return;
        };
        let Some(kinds) = draft.syntax.cheapest_phrase(symbol) else {
            return self.add(draft, tokens, None);
        };
        let start = self.entries.len();
        for kind in kinds {
            let is_locked = self.entries.len() > start || draft.is_locked(tokens.start);
            self.entries.push(Entry { kind, is_locked, ..draft.entries[tokens.start] });
            self.tokens.push(tokens.clone());
        }
        // A phrase so long that its true price would not fit is never worth dropping anyway.
        let price = |entry: &Entry| Cost::from(draft.syntax.terminal(entry.kind).prices.delete);
        let price = draft.entries[tokens].iter().take(MAX_SCRIPTS).map(price).sum();
        self.phrases
            .extend((self.entries.len() > start).then_some((start..self.entries.len(), price)));
    }

    /// The edits of the draft that those of `script` stand for.
    fn expand(&self, script: &[Change]) -> Vec<Change> {
        let mut real = Vec::new();
        for change in script {
            let tokens = self.tokens[change.start()].clone();
            real.push(change.moved_to(tokens.start as Number));
            real.extend(tokens.skip(1).take_while(|_| change.removes).map(Change::delete));
        }
        real
    }
}

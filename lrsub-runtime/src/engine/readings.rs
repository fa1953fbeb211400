//! Fragments of a text that can be cut into tokens in more than one way.
//!
//! Which tokens a fragment has may depend on what it does not show: whether the parser could take a
//! contextual token, how deep the brackets and blocks around it are, what a lookahead would find past
//! its end. Each answer is a *reading*, with a lexer and stacks of its own. The one that is furthest
//! behind always goes next, and two that come to one place with equal lexers become one, with the
//! stacks of both. So there are few at a time, and the time stays linear.

use alloc::vec::Vec;
use core::convert::Infallible;

use super::Recognizer;
use super::history::{History, Mark};
use super::shadow::{Parked, Store};
use crate::base::{RuleId, Terminal, TerminalSet, saturate};
use crate::lexer::{Context, Guide, Lexer, Side};
use crate::protocol::{Cause, Failure, Invalid, Limit, Verdict};
use crate::scanner::{Modes, Scan, Scanner, Token};
use crate::tables::{Syntax, Tables};

/// The most readings at a time. It takes contextual tokens that change the scanner's state to have many.
const MAX_READINGS: usize = 256;

/// How often each token may be read again to choose among readings that have met, if time must be linear.
const TRIALS_PER_TOKEN: usize = 128;
/// Trials on top of those, which always suffice for a thousand tokens with two readings each.
const SPARE_TRIALS: usize = saturate(1 << 20);

/// Why no reading goes on, and what is wrong with the token if it is invalid.
pub type Refusal = (Failure<Infallible>, Option<Invalid>);

/// How a text ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// Where a sentence does.
    Closed,
    /// Anywhere.
    Open,
    /// Not yet: a token is only read when no more text could change it.
    Unsettled,
}

/// One way to cut the text so far into tokens.
#[derive(Clone)]
struct Reading {
    lexer: Lexer,
    /// Where the scanner stands. `None` before it has begun.
    place: Option<(usize, Modes)>,
    /// Where the last token that was not implied ends.
    end: usize,
    count: usize,
    last: Mark,
    /// Empty if they are the current ones of the store.
    stacks: Vec<Parked>,
}

/// All the readings of a text.
pub struct Readings {
    syntax: &'static Syntax,
    scan: Scan,
    store: Store,
    knows_start: bool,
    history: Option<History>,
    /// Those that have more to read, the likeliest first.
    live: Vec<Reading>,
    /// Those that have come to the end of the text.
    ended: Vec<Reading>,
    /// Those that got furthest before they failed, each with the token that it failed on.
    refused: Vec<(Reading, Token)>,
}

impl Readings {
    /// With `start`, which is the depth limit, where a sentence begins, and else anywhere. With
    /// `keeps_tokens` it remembers the [`tokens`](Self::tokens).
    pub fn new(
        syntax: &'static Syntax,
        scan: Scan,
        start: Option<usize>,
        keeps_tokens: bool,
    ) -> Self {
        let lexer = match start {
            Some(_) => Lexer::new(syntax, Context::default()),
            None => Lexer::in_fragment(syntax),
        };
        let (last, stacks, ended, refused) = Default::default();
        let live = alloc::vec![Reading { lexer, place: None, end: 0, count: 0, last, stacks }];
        let (store, knows_start) = (Store::new(syntax, start), start.is_some());
        let history = keeps_tokens.then(History::default);
        Self { syntax, scan, store, knows_start, history, live, ended, refused }
    }

    /// Says that the text begins where a line does.
    pub fn begin_line(&mut self) {
        self.live.iter_mut().for_each(|reading| reading.lexer.begin_line());
    }

    /// Takes `token` for the first of `text`. The scanner that reads on must begin at its end.
    pub fn begin_with(&mut self, token: Token, text: &[u8]) -> Result<(), Limit> {
        self.live.pop().map_or(Ok(()), |reading| self.follow(reading, token, text, Ending::Open))
    }

    /// A copy to read on with, which may do without the tokens.
    pub fn fork(&self, keeps_tokens: bool) -> Self {
        Self {
            store: self.store.clone(),
            history: self.history.as_ref().filter(|_| keeps_tokens).cloned(),
            live: self.live.clone(),
            ended: self.ended.clone(),
            refused: self.refused.clone(),
            ..*self
        }
    }

    /// Reads the text of `origin`, a scanner at its start, as far as `ending` allows.
    ///
    /// # Errors
    /// With the failure of the reading that got furthest. To go on, [pass over](Self::pass_over) it.
    pub fn read(&mut self, origin: &Scanner<'_>, ending: Ending) -> Result<(), Refusal> {
        let origin = origin.clone().deferring(ending != Ending::Closed);
        self.read_with(&origin, &mut origin.clone(), ending)
    }

    /// Like [`read`](Self::read), with a deferring `origin` and a copy of it to move about. If that is kept
    /// from call to call, so is what it remembers of long matches.
    pub fn read_with<'t>(
        &mut self,
        origin: &Scanner<'t>,
        scanner: &mut Scanner<'t>,
        ending: Ending,
    ) -> Result<(), Refusal> {
        let mut ways = Vec::new();
        scanner.seek(0, Modes::default());
        while let Some(index) = (0..self.live.len()).min_by_key(|&index| self.live[index].end) {
            let mut reading = self.live.remove(index);
            let at_limit = |limit| limit_failure(reading.end, reading.count, limit);
            reading.lexer.is_open_ended = ending != Ending::Closed;
            self.take_up(&reading).map_err(at_limit)?;
            self.find_ways(&reading, origin, scanner, &mut ways).map_err(at_limit)?;
            if ending == Ending::Unsettled && scanner.reach() > origin.text().len() {
                self.live.insert(index, reading);
                return Ok(());
            }
            self.refused.retain(|(earlier, _)| earlier.end >= reading.end);
            let is_alone =
                self.live.len() + self.ended.len() + self.refused.len() + ways.len() == 1;
            if is_alone && self.history.as_ref().is_none_or(|history| history.rivals == 0) {
                self.store.release();
            }
            let stacks = match is_alone {
                true => Vec::new(),
                false => alloc::vec![self.store.park(&self.syntax.tables).map_err(at_limit)?],
            };
            for (mut way, token) in ways.drain(..) {
                way.stacks = stacks.clone();
                let count = way.count;
                self.follow(way, token, origin.text(), ending).map_err(|limit| {
                    (Failure { token, index: count, cause: Cause::Limit(limit) }, None)
                })?;
            }
        }
        if self.ended.is_empty() { Err(self.refusal()) } else { Ok(()) }
    }

    /// After a refusal, goes on as if its token were not there.
    pub fn pass_over(&mut self) {
        if !self.live.is_empty() {
            return;
        }
        let furthest = self.furthest().map(|index| self.refused.swap_remove(index));
        self.refused.clear();
        self.live.extend(furthest.map(|(mut reading, token)| {
            reading.end = if token.is_implied() { reading.end } else { token.end };
            reading
        }));
    }

    /// After a refusal, drops its token and takes what follows for a fragment.
    pub fn start_over(&mut self) {
        self.pass_over();
        (self.store, self.knows_start) = (Store::new(self.syntax, None), false);
        for reading in &mut self.live {
            reading.lexer.forget_start();
            (reading.count, reading.stacks) = (reading.count + 1, Vec::new());
            reading.last = None;
        }
    }

    /// The tokens that can come after the text, which has been read to an open end.
    pub fn expected(&mut self) -> Result<TerminalSet, Refusal> {
        let stacks: Vec<_> = self.ended.iter().flat_map(|it| it.stacks.iter().cloned()).collect();
        let (end, count) = self.ended.first().map_or((0, 0), |it| (it.end, it.count));
        self.admitted(&stacks, self.syntax.tables.token_count)
            .map_err(|it| limit_failure(end, count, it))
    }

    /// The tokens of the likeliest reading of a text that has been read to its end. After a refusal they
    /// end with its token.
    pub fn tokens(mut self) -> Vec<Token> {
        self.take_tokens(usize::MAX)
    }

    /// The [`tokens`](Self::tokens) of a text that was not refused, in linear time.
    ///
    /// # Errors
    /// If that is too little to choose among its readings.
    pub fn tokens_within_budget(mut self) -> Result<Vec<Token>, Failure<Infallible>> {
        let tokens = self.take_tokens(SPARE_TRIALS);
        let mut store = Store::new(self.syntax, self.knows_start.then_some(usize::MAX));
        let is_refused =
            |it: &Token| store.read(&self.syntax.tables, it.kind) != Ok(Verdict::Shifted);
        match tokens.iter().position(is_refused) {
            Some(index) => Err(limit_failure(tokens[index].start, index, Limit::Budget).0),
            None => Ok(tokens),
        }
    }

    /// The [`tokens`](Self::tokens) since it last [started over](Self::start_over). It reads tokens
    /// again a linear number of times, and `spare_trials` more. If that is too few, they may be no fragment.
    pub fn take_tokens(&mut self, spare_trials: usize) -> Vec<Token> {
        let (last, refused) = match (self.ended.first(), self.furthest()) {
            (None, Some(index)) => (self.refused[index].0.last, Some(self.refused[index].1)),
            (first, _) => (first.and_then(|reading| reading.last), None),
        };
        let history = self.history.as_mut().map(core::mem::take).unwrap_or_default();
        let tables = &self.syntax.tables;
        let takes = |store: &mut Store, token: &Token| {
            store.read(tables, token.kind) == Ok(Verdict::Shifted)
        };
        // The first of each set of rivals nearly always does, and to try each takes quadratic time.
        let mut tokens = history.trace(last, |_, _| true);
        let mut fresh = Store::new(self.syntax, self.knows_start.then_some(usize::MAX));
        if history.rivals > 0 && !tokens.iter().all(|token| takes(&mut fresh, token)) {
            let trials = tokens.len().saturating_mul(TRIALS_PER_TOKEN).saturating_add(spare_trials);
            let horizon = (trials / history.rivals).max(TRIALS_PER_TOKEN);
            tokens = history.trace(last, |stacks, later| {
                self.store.resume(core::slice::from_ref(stacks)).is_ok()
                    && later.iter().rev().take(horizon).all(|token| takes(&mut self.store, token))
            });
        }
        tokens.extend(refused);
        tokens
    }

    /// No byte before this offset will be read again.
    pub fn settled(&self) -> usize {
        let all = self.live.iter().chain(self.refused.iter().map(|(reading, _)| reading));
        all.map(|reading| reading.end).min().unwrap_or(0)
    }

    /// Goes on in a text that has lost its first `count` bytes, which were [settled](Self::settled).
    pub fn move_back(&mut self, count: usize) {
        let refused = self.refused.iter_mut().map(|(reading, token)| {
            (token.start, token.end) = (token.start - count, token.end - count);
            reading
        });
        for reading in self.live.iter_mut().chain(refused) {
            reading.end -= count;
            reading.lexer.move_back(count);
            reading.place.iter_mut().for_each(|(offset, _)| *offset -= count);
        }
    }

    fn take_up(&mut self, reading: &Reading) -> Result<(), Limit> {
        if reading.stacks.is_empty() { Ok(()) } else { self.store.resume(&reading.stacks) }
    }

    /// Fills `ways` with each next token that `reading` can have, and what it is after finding that.
    fn find_ways<'t>(
        &mut self,
        reading: &Reading,
        origin: &Scanner<'t>,
        scanner: &mut Scanner<'t>,
        ways: &mut Vec<(Reading, Token)>,
    ) -> Result<(), Limit> {
        let (scan, mut guide) = (self.scan, self.guide());
        for _ in 0..MAX_READINGS {
            match &reading.place {
                Some((offset, modes))
                    if (*offset, modes) == (scanner.offset(), scanner.modes()) => {}
                Some((offset, modes)) => scanner.seek(*offset, modes.clone()),
                None => *scanner = origin.clone(),
            }
            let mut lexer = reading.lexer.clone();
            let token = lexer.next(scanner, scan, &mut guide);
            let place = Some((scanner.offset(), scanner.modes().clone()));
            ways.push((Reading { lexer, place, stacks: Vec::new(), ..*reading }, token));
            if !guide.guess_again() {
                return Ok(());
            }
        }
        Err(Limit::Budget)
    }

    /// Has `reading` take `token`, and files it by what comes of that.
    fn follow(
        &mut self,
        mut reading: Reading,
        token: Token,
        text: &[u8],
        ending: Ending,
    ) -> Result<(), Limit> {
        let tables = &self.syntax.tables;
        if token.kind == Terminal::END && ending == Ending::Open {
            self.ended.push(reading);
            return Ok(());
        }
        self.take_up(&reading)?;
        let mut lexer = reading.lexer.clone();
        lexer.note(token, text, &mut self.guide());
        match self.store.read(tables, token.kind)? {
            Verdict::Refused => self.refused.push((reading, token)),
            Verdict::Accepted => self.ended.push(reading),
            Verdict::Shifted => {
                (reading.lexer, reading.count) = (lexer, reading.count.saturating_add(1));
                reading.end = if token.is_implied() { reading.end } else { token.end };
                if let Some(stacks) = reading.stacks.first_mut() {
                    *stacks = self.store.park(tables)?;
                }
                if let Some(history) = &mut self.history {
                    reading.last =
                        history.add(reading.last, token, reading.stacks.first().cloned());
                }
                return self.merge(reading);
            }
        }
        Ok(())
    }

    fn merge(&mut self, reading: Reading) -> Result<(), Limit> {
        let is_alike = |other: &&mut Reading| {
            (other.end, &other.place, &other.lexer) == (reading.end, &reading.place, &reading.lexer)
        };
        match self.live.iter_mut().find(is_alike) {
            Some(other) => {
                self.history.iter_mut().for_each(|history| history.merge(other.last, reading.last));
                other.stacks.extend(reading.stacks);
            }
            None => self.live.push(reading),
        }
        if self.live.len() > MAX_READINGS { Err(Limit::Budget) } else { Ok(()) }
    }

    fn guide(&mut self) -> Guesser<'_> {
        let (tables, knows_start) = (&self.syntax.tables, self.knows_start);
        Guesser { tables, store: &mut self.store, knows_start, answers: Vec::new(), asked: 0 }
    }

    /// The index of the first of the refused readings that failed furthest on.
    fn furthest(&self) -> Option<usize> {
        (0..self.refused.len()).rev().max_by_key(|&index| self.refused[index].1.start)
    }

    fn refusal(&mut self) -> Refusal {
        let Some((reading, token)) = self.furthest().map(|index| self.refused[index].clone())
        else {
            return limit_failure(0, 0, Limit::Budget);
        };
        let alike = self.refused.iter().filter(|(_, other)| other.start == token.start);
        let stacks: Vec<_> = alike.flat_map(|(other, _)| other.stacks.iter().cloned()).collect();
        let cause = match self.admitted(&stacks, self.syntax.tables.terminal_count) {
            Ok(set) => Cause::Unexpected(set.iter().filter(|&kind| kind != token.kind).collect()),
            Err(limit) => Cause::Limit(limit),
        };
        let flaw = (token.kind == Terminal::INVALID).then(|| reading.lexer.flaw());
        (Failure { token, index: reading.count, cause }, flaw.map(Invalid::Text))
    }

    /// Those of the first `count` terminals that `stacks` can take, or with none, the current ones.
    fn admitted(&mut self, stacks: &[Parked], count: u16) -> Result<TerminalSet, Limit> {
        if !stacks.is_empty() {
            self.store.resume(stacks)?;
        }
        self.store.admitted_below(&self.syntax.tables, count)
    }
}

fn limit_failure(offset: usize, index: usize, limit: Limit) -> Refusal {
    let token = Token { kind: Terminal::END, start: offset, end: offset };
    (Failure { token, index, cause: Cause::Limit(limit) }, None)
}

/// A guide that gives each combination of guesses in turn, the likeliest first.
struct Guesser<'a> {
    tables: &'a Tables,
    store: &'a mut Store,
    knows_start: bool,
    answers: Vec<bool>,
    asked: usize,
}

impl Guesser<'_> {
    /// Goes on to the next combination, if there is one.
    fn guess_again(&mut self) -> bool {
        while self.answers.pop_if(|answer| *answer).is_some() {}
        self.asked = 0;
        self.answers.last_mut().map(|answer| *answer = true).is_some()
    }
}

impl Guide for Guesser<'_> {
    fn admits(&mut self, kind: Terminal) -> bool {
        self.store.admits(self.tables, kind) == Ok(true)
    }

    fn reductions(&mut self, kind: Terminal, visit: &mut dyn FnMut(RuleId)) {
        if self.knows_start {
            self.store.reductions(self.tables, kind, visit);
        }
    }

    fn guess(&mut self, side: Side) -> bool {
        if side == Side::Before && self.knows_start {
            return false;
        } else if self.asked == self.answers.len() {
            self.answers.push(false);
        }
        self.asked += 1;
        self.answers[self.asked - 1]
    }
}

//! Recovery from end to end: read the input, decide the repairs, parse the repaired input.

use core::ops::Range;

use super::budget::Budget;
use super::chart::Chart;
use super::lexed::{Entry, Lexed};
use super::likelihood::Likelihood;
use super::lookup::Of;
use super::replay::Replay;
use super::report::Repairs;
use super::stretches::{Stretches, first_refused};
use super::table::Id;
use super::trial::Trial;
use super::{Settings, Shared};
use crate::actions::{Lexeme, Stop};
use crate::error::{Error, ErrorKind, Invalid};
use crate::ids::{RuleId, Terminal};
use crate::input::{Input, Lexemes};
use crate::language::Language;
use crate::lr::{NoActions, Sink};
use crate::parser::Parser;
use crate::reading::Reading;
use crate::scanner::{Flaw, Token};
use crate::storage::{Buffer, Full, List, Storage};

/// The most tokens that can be numbered.
const MAX_TOKENS: usize = Id::LIMIT as usize - 1;

/// An input, read as far as there is room.
struct Buffered<T, S: Storage> {
    entries: S::Tokens<Entry>,
    payloads: S::Tokens<Option<T>>,
    /// With no heap, later flaws get a plainer message.
    flaws: List<(usize, Invalid), 2>,
}

impl<T, S: Storage> Buffered<T, S> {
    /// Says whether the whole input had room. If not, `source` still has the rest.
    fn fill<'input>(&mut self, source: &mut impl Lexemes<'input, Token = T>) -> bool {
        while self.entries.len() < MAX_TOKENS && self.payloads.try_push(None).is_ok() {
            let (token, index) = (source.next_token(), self.entries.len());
            let mut begun = Terminal::END;
            if token.kind == Terminal::INVALID {
                let invalid = source.invalid();
                if let Invalid::Text(Flaw::Unfinished(Some(kind))) = invalid {
                    begun = kind;
                }
                let _ = Buffer::try_push(&mut self.flaws, (index, invalid));
            }
            self.payloads[index] = source.lexeme(token).token;
            // Both buffers have one size, so there is room in this one too.
            let _ = self.entries.try_push(Entry::new(token, begun));
            if token.kind == Terminal::END {
                return true;
            }
        }
        false
    }
}

impl<G: Language, S: Storage> Parser<G, S> {
    /// Repairs the input and tells `sink` of each step of the repaired input's parse. It fills the
    /// result in place: with no heap, each move of the repairs would take a kilobyte of stack.
    pub(crate) fn repair_into<'input, I: Input<'input, G>, K: Sink<Lexeme<'input, I::Token>>>(
        &mut self,
        input: I,
        sink: &mut K,
        repairs: &mut Repairs<S>,
        is_least: &mut bool,
    ) -> Result<(), Error<K::Error>> {
        let (mut source, mut first_error) = (input.open(self.syntax(), true), None);
        // A sentence need not be held. With no heap this way round is not worth its flash.
        if cfg!(feature = "alloc")
            && let Some(fork) = source.fork()
        {
            match self.pass(fork, None::<&mut K>) {
                Err(error) if is_repairable(&error) => first_error = Some(error.token_index()),
                Err(error) => return Err(error),
                Ok(()) => {
                    *is_least = true;
                    return if K::LISTENS { self.pass(source, Some(sink)) } else { Ok(()) };
                }
            }
        }
        self.repair_source(&mut source, first_error, sink, repairs, is_least)
    }

    /// `first_error` is the token at which the input fails, if that is known.
    #[inline(never)]
    fn repair_source<'input, I: Lexemes<'input>, K: Sink<Lexeme<'input, I::Token>>>(
        &mut self,
        source: &mut I,
        mut first_error: Option<usize>,
        sink: &mut K,
        repairs: &mut Repairs<S>,
        is_least: &mut bool,
    ) -> Result<(), Error<K::Error>> {
        let (entries, payloads, flaws) = Default::default();
        let mut buffered = Buffered::<I::Token, S> { entries, payloads, flaws };
        let mut has_room = buffered.fill(source);
        let Buffered { entries, payloads, flaws } = &mut buffered;
        let language = Of::<G>(self.language);
        // Borrowed from the input and not from `source`, which is read on.
        let text = source.text().is_some().then(|| source.lexeme(Token::default()).text.bytes());
        let input = &Lexed::new(self.syntax(), language.erased(), entries, text, flaws);

        let (mut sink, mut planned) = (Some(sink), Ok(Some(true)));
        if has_room && first_error.is_none() {
            match &self.pass(Replay::new(source, input, &mut [], &[]), None::<&mut K>) {
                Ok(()) => {}
                Err(error) if is_repairable(error) => first_error = Some(error.token_index()),
                Err(_) => planned = Ok(None),
            }
        }
        if let Some(first_error) = first_error.filter(|_| has_room) {
            planned = self.plan(input, first_error, repairs);
            if self.syntax().lexicon.has_headers() && planned.is_ok() {
                repairs.mind_header(input);
            }
        }
        loop {
            // With no repairs the input is read as it stands, for its error.
            if !matches!(planned, Ok(Some(_))) {
                repairs.clear();
                (sink, has_room) = (None, has_room && planned.is_ok());
            }
            let mut outcome = self.pass(Replay::new(source, input, payloads, repairs), sink.take());
            match &mut outcome {
                Err(error) if is_repairable(error) && !has_room => error.blame_capacity(),
                // The last resorts go by the productions, and precedence may refuse what those allow.
                Err(error) if is_repairable(error) && !repairs.is_empty() => {
                    planned = Ok(None);
                    continue;
                }
                _ => *is_least = planned == Ok(Some(true)),
            }
            return outcome;
        }
    }

    /// Fills `repairs`, and says whether they are known to be least. `None` if there are none.
    #[inline(always)]
    fn plan(
        &mut self,
        input: &Lexed<'_>,
        first_error: usize,
        repairs: &mut Repairs<S>,
    ) -> Result<Option<bool>, Full> {
        let Self { language, forest, settings, depth_limit } = self;
        let check =
            &mut |tokens| first_refused(&G::syntax(*language).tables, input, forest, tokens);
        plan(input, first_error, Stretches(check), *settings, *depth_limit, repairs)
    }

    /// Parses a sentence. With no heap, one copy of the parser serves with a sink and without, since
    /// each takes more than a kilobyte.
    #[inline(always)]
    fn pass<'input, I: Lexemes<'input>, K: Sink<Lexeme<'input, I::Token>>>(
        &mut self,
        source: I,
        mut sink: Option<&mut K>,
    ) -> Result<(), Error<K::Error>> {
        let (mut reading, forest) = (Reading::<G, I>::new(self.language, source), &mut self.forest);
        match sink {
            _ if !cfg!(feature = "alloc") => reading.sentence(forest, self.depth_limit, &mut sink),
            Some(sink) => reading.sentence(forest, self.depth_limit, sink),
            None => {
                reading.sentence(forest, self.depth_limit, &mut NoActions).map_err(Error::widen)
            }
        }
    }
}

impl<P, K: Sink<P>> Sink<P> for Option<&mut K> {
    type Error = K::Error;

    const LISTENS: bool = K::LISTENS;

    #[inline(always)]
    fn shift(&mut self, token: Token, payload: P) -> Result<(), Stop<K::Error>> {
        self.as_mut().map_or(Ok(()), |sink| sink.shift(token, payload))
    }

    #[inline(always)]
    fn reduce(&mut self, rule: RuleId) -> Result<(), Stop<K::Error>> {
        self.as_mut().map_or(Ok(()), |sink| sink.reduce(rule))
    }

    fn failed_at(&self) -> Option<Range<usize>> {
        self.as_ref()?.failed_at()
    }
}

fn is_repairable<E>(error: &Error<E>) -> bool {
    use ErrorKind::{InvalidText, UnexpectedEnd, UnexpectedToken};
    matches!(error.kind(), UnexpectedToken | UnexpectedEnd | InvalidText)
}

/// The part of [`Parser::plan`] that is the same for every grammar. Its frame holds the chart.
#[inline(never)]
fn plan<'a, S: Storage>(
    input: &'a Lexed<'a>,
    first_error: usize,
    Stretches(check): Stretches<'_>,
    settings: Settings,
    depth_limit: usize,
    repairs: &mut Repairs<S>,
) -> Result<Option<bool>, Full> {
    let (chart, trial) = (&mut Chart::default(), &mut Trial::new(input));
    let mut shared = Shared::<S> {
        input,
        first_error,
        settings,
        depth_limit,
        stretches: Stretches(check),
        likelihood: Likelihood::new(input),
        chart,
        budget: Budget::new(settings.memory),
        #[cfg(feature = "alloc")]
        rivals: alloc::vec::Vec::new(),
        is_least: true,
    };
    let mut script = S::Tokens::default();
    if !shared.repair(trial, &mut script)? {
        return Ok(None);
    }
    shared.report(&script, trial, repairs)?;
    Ok(Some(shared.is_least))
}

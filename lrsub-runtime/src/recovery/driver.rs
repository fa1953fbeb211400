//! Recovery from end to end: read the input, decide the repairs, parse the repaired input.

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
use super::{Planner, Settings};
use crate::base::{Buffer, Full, List, Storage, Terminal};
use crate::engine::{Engine, Language, Pass};
use crate::error::{Error, ErrorKind};
use crate::protocol::{Invalid, Lexeme, Lexemes, NoActions, Sink};
use crate::scanner::{Flaw, Token};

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

/// Repairs the input and tells `sink` of each step of the repaired input's parse. It fills the
/// result in place: with no heap, each move of the repairs would take a kilobyte of stack.
pub fn recover<
    'input,
    G: Language,
    S: Storage,
    I: Lexemes<'input>,
    K: Sink<Lexeme<'input, I::Token>>,
>(
    engine: &mut Engine<G, S>,
    settings: Settings,
    mut source: I,
    sink: &mut K,
    repairs: &mut Repairs<S>,
    is_least: &mut bool,
) -> Result<(), Error<K::Error>> {
    let mut first_error = None;
    // A sentence need not be held. With no heap this way round is not worth its flash.
    if cfg!(feature = "alloc")
        && let Some(fork) = source.fork()
    {
        match pass(engine, fork, None::<&mut K>) {
            Err(error) if is_repairable(&error) => first_error = Some(error.token_index()),
            Err(error) => return Err(error),
            Ok(()) => {
                *is_least = true;
                return if K::LISTENS { pass(engine, source, Some(sink)) } else { Ok(()) };
            }
        }
    }
    repair_source(engine, settings, &mut source, first_error, sink, repairs, is_least)
}

/// `first_error` is the token at which the input fails, if that is known.
#[inline(never)]
fn repair_source<
    'input,
    G: Language,
    S: Storage,
    I: Lexemes<'input>,
    K: Sink<Lexeme<'input, I::Token>>,
>(
    engine: &mut Engine<G, S>,
    settings: Settings,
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
    let language = Of::<G>(engine.language);
    // Borrowed from the input and not from `source`, which is read on.
    let text = source.text().is_some().then(|| source.lexeme(Token::default()).text.bytes());
    let input = &Lexed::new(engine.syntax(), language.erased(), entries, text, flaws);

    let (mut sink, mut planned) = (Some(sink), Ok(Some(true)));
    if has_room && first_error.is_none() {
        match &pass(engine, Replay::new(source, input, &mut [], &[]), None::<&mut K>) {
            Ok(()) => {}
            Err(error) if is_repairable(error) => first_error = Some(error.token_index()),
            Err(_) => planned = Ok(None),
        }
    }
    if let Some(first_error) = first_error.filter(|_| has_room) {
        let Engine { language, depth_limit, stacks } = engine;
        let check =
            &mut |tokens| first_refused(&G::syntax(*language).tables, input, stacks, tokens);
        planned = plan(input, first_error, Stretches(check), settings, *depth_limit, repairs);
        if engine.syntax().lexicon.has_headers() && planned.is_ok() {
            repairs.mind_header(input);
        }
    }
    loop {
        // With no repairs the input is read as it stands, for its error.
        if !matches!(planned, Ok(Some(_))) {
            repairs.clear();
            (sink, has_room) = (None, has_room && planned.is_ok());
        }
        let mut outcome = pass(engine, Replay::new(source, input, payloads, repairs), sink.take());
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

/// Parses a sentence. With no heap, one copy of the parser serves with a sink and without, since
/// each takes more than a kilobyte.
#[inline(always)]
fn pass<'input, G: Language, S: Storage, I: Lexemes<'input>, K: Sink<Lexeme<'input, I::Token>>>(
    engine: &mut Engine<G, S>,
    source: I,
    mut sink: Option<&mut K>,
) -> Result<(), Error<K::Error>> {
    let mut pass = Pass::new(source);
    match sink {
        _ if !cfg!(feature = "alloc") => pass.sentence(engine, &mut sink),
        Some(sink) => pass.sentence(engine, sink),
        None => pass.sentence(engine, &mut NoActions).map_err(Error::widen),
    }
}

fn is_repairable<E>(error: &Error<E>) -> bool {
    use ErrorKind::{InvalidText, UnexpectedEnd, UnexpectedToken};
    matches!(error.kind(), UnexpectedToken | UnexpectedEnd | InvalidText)
}

/// Fills `repairs`, and says whether they are known to be least. `None` if there are none.
/// It is the same for every grammar, and its frame holds the chart.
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
    let mut shared = Planner::<S> {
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

//! Recovery from end to end: read the input, decide the repairs, parse the repaired input.

use super::change::Change;
use super::lexed::{Entry, Lexed};
use super::replay::Replay;
use super::report::{Recovered, Repairs};
use super::{Settings, Shared};
use crate::actions::Lexeme;
use crate::error::{Cause, Error, ErrorKind, Failure, Invalid, Locator};
use crate::grammar::Language;
use crate::ids::Terminal;
use crate::input::{Input, Lexemes, Text};
use crate::lr::{NoActions, Sink};
use crate::parser::{Parser, lost_value};
use crate::reading::Reading;
use crate::storage::{Buffer, Full, List, Storage};
use crate::substring::Forest;

/// Tokens are numbered in 31 bits.
const MAX_TOKENS: usize = (1 << 31) - 2;

/// A whole input, read.
struct Buffered<'input, T, S: Storage> {
    entries: S::Tokens<Entry>,
    payloads: S::Tokens<Option<T>>,
    /// With no heap, later flaws get a plainer message.
    flaws: List<(usize, Invalid), 2>,
    text: Text<'input>,
}

impl<'input, T, S: Storage> Buffered<'input, T, S> {
    fn fill<E>(&mut self, source: &mut impl Lexemes<'input, Token = T>) -> Result<(), Failure<E>> {
        loop {
            let (token, index) = (source.next_token(), self.entries.len());
            if token.kind == Terminal::INVALID {
                let _ = Buffer::try_push(&mut self.flaws, (index, source.invalid()));
            }
            let lexeme = source.lexeme(token);
            let pushed =
                self.entries.try_push(Entry::new(token)).and(self.payloads.try_push(lexeme.token));
            if pushed.is_err() || index > MAX_TOKENS {
                return Err(Failure { token, index, cause: Cause::Full });
            } else if token.kind == Terminal::END {
                self.text = lexeme.text;
                return Ok(());
            }
        }
    }
}

impl<G: Language, S: Storage> Parser<G, S> {
    /// Repairs the input and tells `sink` of each step of the repaired input's parse.
    pub(crate) fn drive_repaired<'input, I: Input<'input, G>, K: Sink<Lexeme<'input, I::Token>>>(
        &mut self,
        input: I,
        sink: &mut K,
    ) -> Recovered<(), K::Error> {
        Recovered::by(|repairs, is_least| self.repair_into(input, sink, repairs, is_least))
    }

    /// Does what [`Parser::drive_repaired`] does, in place: with no heap, each move of the repairs
    /// would take a kilobyte of stack.
    pub(crate) fn repair_into<'input, I: Input<'input, G>, K: Sink<Lexeme<'input, I::Token>>>(
        &mut self,
        input: I,
        sink: &mut K,
        repairs: &mut Repairs,
        is_least: &mut bool,
    ) -> Result<(), Error<K::Error>> {
        let source = input.open(self.syntax(), true);
        match source.fork().map(|fork| self.sentence(fork, &mut NoActions)) {
            Some(Ok(())) => self.sentence(source, sink).inspect(|()| *is_least = true),
            verdict => self.repair_source(source, verdict, sink, repairs, is_least),
        }
    }

    /// `verdict` is that on the input as it stands, if it is known.
    #[inline(never)]
    fn repair_source<'input, I: Lexemes<'input>, K: Sink<Lexeme<'input, I::Token>>>(
        &mut self,
        mut source: I,
        verdict: Option<Result<(), Error>>,
        sink: &mut K,
        repairs: &mut Repairs,
        is_least: &mut bool,
    ) -> Result<(), Error<K::Error>> {
        let (entries, payloads, flaws, text) = Default::default();
        let mut buffered = Buffered::<I::Token, S> { entries, payloads, flaws, text };
        if let Some(Err(error)) = &verdict
            && !is_repairable(error)
        {
            return Err(error.clone().widen());
        } else if let Err(failure) = buffered.fill(&mut source) {
            return Err(Error::new(self.syntax(), failure, &source, &mut Locator::default()));
        }
        let Buffered { entries, payloads, flaws, text } = &mut buffered;
        let (input, text) = (Lexed::new(self.syntax(), entries, source.text(), flaws), *text);
        let replay = |script, payloads| Replay {
            input,
            text,
            script,
            payloads,
            position: 0,
            was_made_up: false,
        };

        let verdict =
            verdict.unwrap_or_else(|| self.sentence(replay(&[], &mut []), &mut NoActions));
        let mut script = S::Tokens::default();
        let planned = match &verdict {
            Ok(()) => Ok(Some(true)),
            Err(error) if !is_repairable(error) => Ok(None),
            Err(_) => {
                plan(input, &mut self.forest, self.settings, self.depth_limit, repairs, &mut script)
            }
        };
        if let Ok(Some(is_known_least)) = planned {
            let outcome = self.sentence(replay(&script, payloads), sink);
            // The last resorts go by the productions, and precedence may refuse what those allow.
            if !outcome.as_ref().is_err_and(is_repairable) {
                *is_least = is_known_least;
                return outcome;
            }
        }
        repairs.clear();
        match planned {
            Ok(_) => verdict.map_err(Error::widen),
            Err(Full) => Err(lost_value(self.syntax())),
        }
    }

    fn sentence<'input, I: Lexemes<'input>, K: Sink<Lexeme<'input, I::Token>>>(
        &mut self,
        source: I,
        sink: &mut K,
    ) -> Result<(), Error<K::Error>> {
        Reading::<G, I>::new(self.language, source).sentence(
            &mut self.forest,
            self.depth_limit,
            sink,
        )
    }
}

fn is_repairable<E>(error: &Error<E>) -> bool {
    use ErrorKind::{InvalidText, UnexpectedEnd, UnexpectedToken};
    matches!(error.kind(), UnexpectedToken | UnexpectedEnd | InvalidText)
}

/// Fills `repairs` and `script`, and says whether they are known to be least. `None` if there are none.
#[inline(never)]
fn plan<S: Storage>(
    input: Lexed<'_>,
    forest: &mut Forest<S>,
    settings: Settings,
    depth_limit: usize,
    repairs: &mut Repairs,
    script: &mut S::Tokens<(Change, usize)>,
) -> Result<Option<bool>, Full> {
    let mut shared = Shared::new(input, forest, settings);
    let Some(last) = shared.repair(settings, depth_limit)? else { return Ok(None) };
    shared.report(last, repairs, script)?;
    Ok(Some(shared.is_least))
}

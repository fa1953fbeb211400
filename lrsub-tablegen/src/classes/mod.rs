//! Which classes a grammar is in, and with how much lookahead.
//!
//! The tests are those of Hunt, Szymanski and Ullman, *On the Complexity of LR(k) Testing*,
//! section 2. For a fixed k they take polynomial time, because they never build the LR automaton.
//! Only LALR(k), which is defined by that automaton, is tested by building it.
//!
//! | In the paper | Here |
//! |---|---|
//! | M(G, u), definition 2.1 | `machine` |
//! | The mutually accessible states of lemma 2.8 | `pairs` for the empty `u`, and `search` for the rest |
//! | Whether CONF(G, u) is empty, for every `u` (lemma 2.6 and theorem 2.9) | `search`, which says what it skips and why it may |
//! | The SLR(k) test | The same search, with no need for one prefix to reach both items with their lookaheads |
//! | The reductions of LL and LC to LR and SLR, for which it cites Brosgol | `rewrite`, which has its own for strong LC |
//!
//! The paper decides one k. Here the least k is found, with a witness against the one below it, and a
//! test that runs out of steps gives no verdict. A class is not tested if a wider one has failed up to
//! the limit.
//!
//! The tests speak of the reduced grammar, with precedence ignored and, as in the paper, an end marker
//! after the start symbol. So `S: S a | a` is LR(0), as the `lr0` tables have it.

mod flat;
mod lalr;
mod machine;
mod pairs;
mod rewrite;
mod search;
mod witness;

pub use witness::{Choice, Witness};

use crate::grammar::Grammar;
use flat::FlatGrammar;
use search::Contexts;

/// A family of grammars with a member for each amount of lookahead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// Canonical LR tables have no conflict.
    Lr,
    /// LALR tables have none.
    Lalr,
    /// SLR tables have none.
    Slr,
    /// What was read and the lookahead choose a production before any of it is read.
    Ll,
    /// The nonterminal and the lookahead alone choose it.
    StrongLl,
    /// As LL, but a production that starts with a nonterminal is chosen after that nonterminal.
    Lc,
    /// The goal, the left corner and the lookahead alone choose it.
    StrongLc,
}

impl Class {
    /// Every class, each after those that contain it.
    pub const ALL: [Self; 7] =
        [Self::Lr, Self::Lalr, Self::Slr, Self::Lc, Self::StrongLc, Self::Ll, Self::StrongLl];

    /// Its name in prose: `strong LL`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Lr => "LR",
            Self::Lalr => "LALR",
            Self::Slr => "SLR",
            Self::Ll => "LL",
            Self::StrongLl => "strong LL",
            Self::Lc => "LC",
            Self::StrongLc => "strong LC",
        }
    }

    /// Its name as a field: `strong_ll`.
    pub fn key(self) -> String {
        self.name().to_lowercase().replace(' ', "_")
    }

    /// A class that contains this one at every k.
    fn wider(self) -> Option<Self> {
        match self {
            Self::Lr => None,
            Self::Lalr | Self::Slr | Self::Lc => Some(Self::Lr),
            Self::StrongLc | Self::Ll => Some(Self::Lc),
            Self::StrongLl => Some(Self::Ll),
        }
    }
}

/// How far a test goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// The largest k to try.
    pub lookahead: usize,
    /// The work allowed for one class. A step also pays for about a byte of memory.
    pub steps: u64,
}

impl Limits {
    /// Tries every k up to `lookahead`, with the usual budget of 400 million steps.
    pub fn up_to(lookahead: usize) -> Self {
        Self { lookahead, steps: 400_000_000 }
    }
}

/// The least k with which a grammar is in a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Least {
    /// This k works and no smaller one does.
    Is(usize),
    /// No k up to the limit works.
    Beyond,
    /// The budget ran out.
    Unknown {
        /// No smaller k works.
        at_least: usize,
    },
}

impl Least {
    /// The k, if one was found.
    pub fn known(self) -> Option<usize> {
        match self {
            Self::Is(k) => Some(k),
            Self::Beyond | Self::Unknown { .. } => None,
        }
    }
}

/// What the test for one class found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    /// The class.
    pub class: Class,
    /// The answer.
    pub least: Least,
    /// A conflict that is left with the most lookahead known to fail.
    pub witness: Option<Witness>,
    /// The work done, apart from building LALR automata.
    pub steps: u64,
}

/// Finds the least k for every class, in the order of [`Class::ALL`].
///
/// What is too much for one test is mostly too much for the others, so once one has run out of steps,
/// the rest get a sixteenth as many.
pub fn classify(grammar: &Grammar, limits: Limits) -> Vec<Finding> {
    let mut findings: Vec<Finding> = Vec::new();
    for class in Class::ALL.into_iter().filter(|&class| class != Class::Lalr) {
        let wider = findings.iter().find(|finding| Some(finding.class) == class.wider());
        let has_run_out = findings.iter().any(|finding| finding.steps > limits.steps);
        let limits = Limits { steps: limits.steps / if has_run_out { 16 } else { 1 }, ..limits };
        findings.push(match wider {
            Some(wider) if wider.least == Least::Beyond => {
                Finding { class, steps: 0, ..wider.clone() }
            }
            _ => test(grammar, class, limits),
        });
    }
    findings.insert(1, lalr::test(grammar, &findings[0], &findings[1], limits));
    findings
}

/// Finds the least k for one class.
pub fn test(grammar: &Grammar, class: Class, limits: Limits) -> Finding {
    type Rewrite = fn(FlatGrammar, &mut Budget) -> Result<FlatGrammar, Exhausted>;
    let (rewrite, contexts): (Rewrite, _) = match class {
        Class::Lalr => {
            let [lr, slr] = [Class::Lr, Class::Slr].map(|class| test(grammar, class, limits));
            return lalr::test(grammar, &lr, &slr, limits);
        }
        Class::Lr => (|flat, _| Ok(flat), Contexts::Exact),
        Class::Slr => (|flat, _| Ok(flat), Contexts::Merged),
        Class::Ll => (|flat, _| Ok(rewrite::announce_first(&flat)), Contexts::Exact),
        Class::StrongLl => (|flat, _| Ok(rewrite::announce_first(&flat)), Contexts::Merged),
        Class::Lc => (|flat, _| Ok(rewrite::announce_after_corner(&flat)), Contexts::Exact),
        Class::StrongLc => (
            |flat, budget| Ok(rewrite::announce_first(&rewrite::left_corner(&flat, budget)?)),
            Contexts::Merged,
        ),
    };
    let mut budget = Budget { spent: 0, limit: limits.steps };
    let (least, witness) = match rewrite(FlatGrammar::reduced(grammar), &mut budget) {
        Ok(flat) => search::least_lookahead(&flat, class, contexts, limits.lookahead, &mut budget),
        Err(Exhausted) => (Least::Unknown { at_least: 0 }, None),
    };
    Finding { class, least, witness, steps: budget.spent }
}

struct Budget {
    spent: u64,
    limit: u64,
}

struct Exhausted;

impl Budget {
    fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        self.spent += steps as u64;
        if self.spent > self.limit { Err(Exhausted) } else { Ok(()) }
    }
}

//! The command line.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, RangedU64ValueParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use lrsub_tablegen::options::{Algorithm, Options};

/// Check, classify and run a grammar: a Rust file with a `grammar!`, a derive or an `ast`, or a yacc file.
#[derive(Parser)]
#[command(name = "lrsub", version)]
#[command(
    after_help = "Exit status: 0 fine, 1 the grammar or an input has errors, 2 usage or I/O."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Build the tables and explain every conflict
    Check(Check),
    /// Find the least k for which the grammar is LR(k), LALR(k), SLR(k), LL(k) and LC(k)
    Classify(Classify),
    /// Parse each input, up to its first error
    Parse(Parse),
    /// Check that each input is part of some sentence
    Fragment(Fragment),
    /// List the errors in each input, without guessing at repairs
    Errors(Inputs),
    /// Repair each input with the cheapest edits
    Recover(Recover),
    /// Show the most general sentences that contain each input
    Complete(Complete),
    /// Print random sentences, one to a line
    Generate(Generate),
    /// Print a yacc grammar as a `grammar!`
    Convert(Convert),
    /// Write the grammar and its automaton as one HTML page, or for Graphviz
    Report(Report),
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// Messages with source excerpts
    #[default]
    Human,
    /// One line of JSON for each input
    Json,
}

/// A grammar and how to build its tables.
#[derive(Args)]
pub struct Build {
    /// A .rs file or a yacc file
    pub grammar: PathBuf,
    /// How to build the tables [default: what the grammar says, or ielr]
    #[arg(long, value_name = "A", value_parser = algorithm(), ignore_case = true)]
    pub algorithm: Option<Algorithm>,
    /// How many tokens a decision may depend on [default: what the grammar says, or 1]
    #[arg(long, value_name = "K", value_parser = lookahead())]
    pub lookahead: Option<usize>,
    /// Keep conflicts and try every way, which suits any context-free grammar
    #[arg(long)]
    pub generalized: bool,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub build: Build,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
}

#[derive(Args)]
pub struct Classify {
    /// A .rs file or a yacc file
    pub grammar: PathBuf,
    /// The largest k to try
    #[arg(long, value_name = "K", default_value_t = 3)]
    pub max_lookahead: usize,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
}

/// What every driver takes.
#[derive(Args)]
pub struct Inputs {
    #[command(flatten)]
    pub build: Build,
    /// The inputs. With none, or for `-`, standard input is read
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Read terminal names between white space instead of text
    #[arg(long)]
    pub tokens: bool,
    /// Take every line as an input, even an empty one
    #[arg(long)]
    pub each_line: bool,
    /// How to print the results
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
}

#[derive(Args)]
pub struct Parse {
    #[command(flatten)]
    pub inputs: Inputs,
    /// Print the syntax tree
    #[arg(long)]
    pub tree: bool,
    /// Print every shift and reduction
    #[arg(long)]
    pub trace: bool,
    #[command(flatten)]
    pub memory: Memory,
}

#[derive(Args)]
pub struct Memory {
    /// The most mebibytes for the tree of an input, or for its tokens and repairs
    #[arg(long, value_name = "MIB")]
    memory_limit: Option<usize>,
}

impl Memory {
    pub fn bytes(&self) -> usize {
        self.memory_limit.unwrap_or(usize::MAX).saturating_mul(1 << 20)
    }
}

#[derive(Args)]
pub struct Fragment {
    #[command(flatten)]
    pub inputs: Inputs,
    /// Print the forest of stacks after every token
    #[arg(long)]
    pub trace: bool,
}

#[derive(Args)]
pub struct Recover {
    #[command(flatten)]
    pub inputs: Inputs,
    /// Find the cheapest repair of the whole input, not of one region at a time
    #[arg(long)]
    pub global: bool,
    #[command(flatten)]
    pub memory: Memory,
}

#[derive(Args)]
pub struct Complete {
    #[command(flatten)]
    pub inputs: Inputs,
    /// The most completions to show for an input
    #[arg(long, value_name = "N", default_value_t = 20)]
    pub limit: usize,
    /// Print the tree of each completion
    #[arg(long)]
    pub tree: bool,
}

#[derive(Args)]
pub struct Generate {
    #[command(flatten)]
    pub build: Build,
    /// How many sentences to print
    #[arg(long, value_name = "N", default_value_t = 10)]
    pub count: usize,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// The most tokens in a sentence, unless the shortest has more
    #[arg(long, value_name = "N", default_value_t = 30, value_parser = sentence_length())]
    pub max_length: usize,
    /// Print terminal names instead of text, as is always done for a yacc file
    #[arg(long)]
    pub tokens: bool,
    /// Keep sentences that precedence or a resolved conflict makes the parser refuse
    #[arg(long)]
    pub unfiltered: bool,
}

#[derive(Args)]
pub struct Convert {
    /// A yacc file
    pub grammar: PathBuf,
    /// How to build the tables [default: what the grammar says, or ielr]
    #[arg(long, value_name = "A", value_parser = algorithm(), ignore_case = true)]
    pub algorithm: Option<Algorithm>,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum ReportFormat {
    /// One page that needs no other file
    #[default]
    Html,
    /// The automaton, for Graphviz
    Dot,
}

#[derive(Args)]
pub struct Report {
    #[command(flatten)]
    pub build: Build,
    /// What to write
    #[arg(long, value_enum, default_value_t)]
    pub format: ReportFormat,
    /// Where to write it [default: standard output]
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

fn algorithm() -> impl TypedValueParser<Value = Algorithm> {
    PossibleValuesParser::new(Algorithm::NAMED.map(|(name, _)| name)).map(|given| {
        let named = Algorithm::NAMED.into_iter().find(|(name, _)| given.eq_ignore_ascii_case(name));
        named.map(|(_, algorithm)| algorithm).unwrap_or_default()
    })
}

fn lookahead() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(0..=Options::MAX_LOOKAHEAD as u64)
}

fn sentence_length() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(0..=crate::sentences::MAX_LENGTH as u64)
}

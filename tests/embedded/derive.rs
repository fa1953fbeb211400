//! The features of the language, together in one derive, through every driver in fixed buffers.

use std::ops::Range;

use lrsub::push::TextFeed;
use lrsub::{Anchor, ErrorKind, Fixed, Grammar, Parser};

#[derive(Debug, PartialEq)]
struct Unknown;

/// Gives each register its address.
trait Registers {
    type Address;
    fn find(&mut self, name: &str) -> Option<Self::Address>;
}

#[derive(Debug, PartialEq, Grammar)]
#[grammar(
    context registers: R;
    error Unknown;

    skip " ";
    #[ignore_case] token "set";
    #[sample("7")] token NUM: u8 = r"[0-9]+";
    token NAME = r"[a-z]+";
    mode main, comment { #[push(comment)] skip "{"; }
    mode comment { skip r"[^{}]+"; #[pop] skip "}"; }

    rule register -> R::Address { name:NAME =>? registers.find(name).ok_or(Unknown) }
    rule pair<X> -> (X, X) { "(" X "," X ")" }
    pub rule size -> u8 { (width, height):pair<NUM> => width * height }
)]
enum Command<'a, R: Registers<Address = u16>> {
    #[rule("set" register "="? size ("as" NAME)? ";"*)]
    Set {
        address: R::Address,
        size: u8,
        alias: Option<&'a str>,
        #[span]
        at: Range<usize>,
    },
}

/// Counts how often it is asked.
#[derive(Debug, Default, PartialEq)]
struct Chip(usize);

impl Registers for Chip {
    type Address = u16;

    fn find(&mut self, name: &str) -> Option<u16> {
        self.0 += 1;
        (name == "dma").then_some(64)
    }
}

type Room = Fixed<16, 64, 64, 512>;

const TEXT: &str = "SET dma = {a {b}} (2, 3) as io;";

fn parser<'a>() -> Parser<Command<'a, Chip>, Room> {
    Parser::new()
}

fn set(size: u8, alias: Option<&str>, at: Range<usize>) -> Command<'_, Chip> {
    Command::Set { address: 64, size, alias, at }
}

#[test]
fn it_is_parsed_from_each_entry_point() {
    let chip = &mut Chip::default();
    assert_eq!(parser().parse_with(chip, TEXT), Ok(set(6, Some("io"), 0..31)));
    assert_eq!(Parser::<CommandSize<Chip>, Room>::new().parse_with(chip, "(4, 5)"), Ok(20));
    let error = parser().parse_with(chip, "set adc (1, 1)").unwrap_err();
    assert_eq!((error.action_error(), error.span()), (Some(&Unknown), 4..7));
}

#[test]
fn its_fragments_are_checked() {
    assert!(parser().check_fragment("3) {a {b}} as io;").is_ok());
    assert_eq!(parser().check_fragment("3) as as").unwrap_err().span(), 6..8);
    let mut feed = TextFeed::fragment(parser(), Anchor::End);
    feed.push(", 3").unwrap();
    assert!(!feed.is_complete());
    feed.push(") ;").unwrap();
    assert!(feed.check().is_ok());
}

#[test]
fn it_is_repaired_and_each_action_runs_once() {
    let mut chip = Chip::default();
    let recovered = parser().recover_with(&mut chip, "Set dma (2, ) as io");
    assert_eq!(recovered.value, Ok(set(14, Some("io"), 0..19)));
    assert_eq!((recovered.repairs.cost(), chip), (1, Chip(1)));

    let recovered = parser().recover_with(&mut Chip::default(), "set adc (2 3)");
    assert_eq!(recovered.value.unwrap_err().kind(), ErrorKind::Action);
    assert_eq!(recovered.repairs.cost(), 1);
}

#[test]
fn it_is_pushed_a_byte_at_a_time() {
    let mut feed = TextFeed::new(parser());
    TEXT.as_bytes().chunks(1).for_each(|byte| feed.push(byte).unwrap());
    assert_eq!(feed.finish_with(&mut Chip::default()), Ok(set(6, Some("io"), 0..31)));
}

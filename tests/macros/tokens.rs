//! Tokens that the grammar's own scanner finds.

use lrsub::{ErrorKind, Grammar};

lrsub::grammar! {
    grammar Import;
    skip " ";
    #[display("a name")]
    token NAME = r"[a-z]+";
    pub rule soft -> (&'input str, &'input str) { "import" name "from" name }
    pub rule reserved -> (&'input str, &'input str) { "import" NAME "from" NAME }
    rule name -> &'input str { NAME, "from" }
}

#[test]
fn a_keyword_can_also_be_a_name() {
    assert_eq!(Import::parse("import from from lib").unwrap(), ("from", "lib"));
}

#[test]
fn a_reserved_word_is_called_a_keyword() {
    let error = ImportReserved::parse("import from from lib").unwrap_err();
    assert_eq!(error.span(), 7..11);
    let message = error.to_string();
    assert!(message.contains("keyword") && message.contains("a name"), "{message}");
}

#[test]
fn a_priority_decides_between_patterns_that_match_as_much() {
    lrsub::grammar! {
        grammar Words;
        #[priority(1)]
        token HEX = r"[0-9a-f]+";
        token WORD = r"[a-z]+";
        pub rule is_hex -> bool { HEX => true, WORD => false }
    }
    assert_eq!(["face", "faces"].map(|word| Words::parse(word).unwrap()), [true, false]);
}

lrsub::grammar! {
    grammar Values;
    error &'static str;
    skip " ";
    token INT: i64 = r"[0-9]+";
    token HEX: u8 = r"#[0-9a-f]+" =>? |text| u8::from_str_radix(&text[1..], 16).map_err(|_| "big");
    token LENGTH: usize = r"_+" => str::len;
    token RAW = br"<[^>]*>";
    pub rule all -> (i64, u8, usize, &'input [u8]) { INT HEX LENGTH RAW }
    pub rule unread { INT }
}

#[test]
fn a_token_is_converted_by_from_str_or_by_its_function() {
    assert_eq!(Values::parse(b"7 #ff ___ <\xFF>").unwrap(), (7, 255, 3, &b"<\xFF>"[..]));
}

#[test]
fn a_conversion_that_fails_is_an_error_at_its_token() {
    let error = Values::parse("  99999999999999999999 #0 _ <>").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::InvalidValue, 2..22));
    let error = Values::parse("1 #100 _ <>").unwrap_err();
    assert_eq!((error.span(), error.action_error()), (2..6, Some(&"big")));
}

#[test]
fn a_token_that_nothing_reads_is_still_checked_by_parse_but_not_by_recognize() {
    assert!(ValuesUnread::parse("99999999999999999999").is_err());
    assert!(ValuesUnread::recognize("99999999999999999999").is_ok());
}

#[test]
fn literals_can_ignore_case_one_by_one_or_all_at_once() {
    lrsub::grammar! {
        grammar Two;
        #[ignore_case]
        token "a" "b";
        pub rule text -> &'input str { "a" b:"b" "c" }
    }
    lrsub::grammar! {
        #[lrsub(ignore_case)]
        grammar All;
        token LOWER = r"[x-z]";
        pub rule text { "a" "b" "c" LOWER }
    }
    assert_eq!(Two::parse("ABc").unwrap(), "B");
    assert!(Two::parse("abC").is_err());
    assert!(All::parse("AbCx").is_ok());
    assert!(All::parse("abcX").is_err());
}

#[test]
fn a_named_literal_answers_to_both_spellings() {
    lrsub::grammar! {
        grammar Alias;
        token MINUS = "-";
        token N: i32 = r"[0-9]";
        left "-";
        pub rule expr -> i32 { a:expr MINUS b:expr => a - b, "-" n:N => -n, N, "(" "-" MINUS N ")" }
    }
    assert_eq!(Alias::parse("-1-2-(--3)").unwrap(), -6);
}

#[test]
fn modes_nest_for_interpolation_and_for_comments() {
    lrsub::grammar! {
        grammar Template;
        skip " ";
        token N: u32 = r"[0-9]+";
        #[push(text)] token "'";
        #[pop] token "}";
        mode text {
            #[pop] token "'";
            #[push(main)] token "{";
            token TEXT: String = r"[^'{]+";
        }
        mode main, comment { #[push(comment)] skip "/*"; }
        mode comment { #[pop] skip "*/"; skip r"[^*/]+|[*/]"; }

        pub rule expr -> String {
            terms:N+ % "+" => terms.iter().sum::<u32>().to_string(),
            "'" parts:(TEXT | "{" expr "}")* "'" => parts.concat(),
        }
    }
    let input = "'1 + 2 is {1 /* a /* b */ } */ + 2}, {'/* {4} */'}'";
    assert_eq!(Template::parse(input).unwrap(), "1 + 2 is 3, /* 4 */");
    assert!(Template::parse("1 /* /* */").is_err());
}

#[test]
fn a_named_token_can_do_something_else_in_another_mode() {
    lrsub::grammar! {
        grammar Lines;
        token KEY = r"[a-z]+";
        token BREAK: usize = r"\n+" => str::len;
        #[push(value)] token "=";
        mode value {
            token VALUE = r".+";
            #[pop] token BREAK = r"\n+";
        }
        pub rule lines -> Vec<(&'input str, Option<&'input str>, usize)> { (KEY ("=" VALUE)? BREAK)* }
    }
    assert_eq!(Lines::parse("a=b=c\n\nd\n").unwrap(), [("a", Some("b=c"), 2), ("d", None, 1)]);
}

#[test]
fn a_callback_finds_the_rest_of_a_token_or_of_skipped_text() {
    fn counted(matched: &[u8], rest: &[u8]) -> Option<usize> {
        let length = usize::from(matched[1] - b'0');
        (length <= rest.len()).then_some(length)
    }
    lrsub::grammar! {
        grammar Counted;
        skip r"#[0-9]" with counted;
        token FIELD = r"H[0-9]" with counted | r"[a-z]";
        pub rule fields -> Vec<&'input str> { FIELD* }
    }
    assert_eq!(Counted::parse("H2H1#3H9xy").unwrap(), ["H2H1", "y"]);
    assert_eq!(Counted::parse("aH5b").unwrap_err().kind(), ErrorKind::InvalidText);
}

#[test]
fn recovery_obeys_costs_and_gives_an_inserted_token_its_sample() {
    lrsub::grammar! {
        grammar Priced;
        #[never_insert] token "a";
        #[cost(insert = 3)] token "b";
        #[cost(insert = 2)] #[sample("42")] token N: u8 = r"[0-9]+";
        pub rule item -> u8 { "<" ("a" | "b") ">" => 0, "<" N ">" }
    }
    let fixed = Priced::recover("<>");
    assert_eq!((fixed.repairs.cost(), fixed.value.unwrap()), (2, 42));
}

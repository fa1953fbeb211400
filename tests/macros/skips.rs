//! Named skips, in actions and in trees, and the byte-order mark.

use lrsub::Grammar;
use lrsub::push::TextFeed;
use lrsub::tree::{Role, Tree};

type Item<'a> = (Vec<&'a str>, &'a str);

macro_rules! items {
    ($name:ident $($option:tt)*) => {
        lrsub::grammar! {
            #[lrsub($($option)*)]
            grammar $name;

            skip r"\s+";
            skip COMMENT = r"//.*";
            #[priority(1)] skip DOC = r"///.*";
            #[push(comment)] skip DOC = "/**";
            mode comment {
                #[push(comment)] skip "/*";
                #[pop] skip "*/";
                skip r"[^*/]+|[*/]";
            }
            token NAME = r"[a-z]+";
            token SIZE: u8 = r"[0-9]+";

            pub rule file -> (Vec<Item<'input>>, Vec<&'input str>) { item* DOC* }

            rule item -> Item<'input> {
                docs:DOC* "pub"? "fn" name:NAME SIZE? ";" => (docs, name),
                ! => (Vec::new(), "!"),
            }
        }
    };
}

items!(Items algorithm = "ielr");
items!(ItemsLookingAhead lookahead = 2);
items!(ItemsGeneralized generalized);

const TEXT: &str = "/// a\n// no\n/// b\npub /// no\nfn f; fn g; /** c /* d */ */ fn h; /// e";

#[test]
fn an_action_gets_the_skips_of_one_name_where_it_asks() {
    let items = vec![(vec!["/// a", "/// b"], "f"), (vec![], "g"), (vec!["/** c /* d */ */"], "h")];
    let expected = (items, vec!["/// e"]);
    assert_eq!(Items::parse(TEXT).unwrap(), expected);
    assert_eq!(ItemsLookingAhead::parse(TEXT).unwrap(), expected);
    assert_eq!(ItemsGeneralized::parse(TEXT.as_bytes()).unwrap(), expected);
    assert_eq!(Items::recover(TEXT).value.unwrap(), expected);

    let mut feed = TextFeed::new(Items::parser());
    TEXT.as_bytes().chunks(3).for_each(|chunk| feed.push(chunk).unwrap());
    assert_eq!(feed.finish().unwrap(), expected);
}

#[test]
fn a_text_with_no_tokens_has_its_skips_too() {
    assert_eq!(Items::parse("\u{feff}/// a\n").unwrap(), (vec![], vec!["/// a"]));
    assert_eq!(Items::parse("").unwrap(), (vec![], vec![]));
}

#[test]
fn repairs_do_not_part_skips_from_what_follows_them() {
    let both = [(vec!["/// a"], "f"), (vec!["/// b"], "g")];
    for text in ["/// a\nfn f\n/// b\nfn g;", "/// a\nfn f; /// b\ng 1;"] {
        assert_eq!(Items::recover(text).value.unwrap().0, both, "{text:?}");
        assert_eq!(ItemsGeneralized::recover(text).value.unwrap().0, both, "{text:?}");
    }
    let failed = Items::recover("/// a\nfn f 300; /// b\nfn g;").value.unwrap().0;
    assert_eq!(failed, [(vec![], "!"), (vec!["/// b"], "g")]);
}

#[test]
fn skips_on_both_sides_of_deleted_text_are_kept() {
    lrsub::grammar! {
        grammar Notes;
        skip NOTE = r"#[0-9]";
        pub rule notes -> Vec<&'input str> { "(" "a" NOTE* ")" }
    }
    assert_eq!(Notes::recover("(a#1?#2)").value.unwrap(), ["#1", "#2"]);
}

#[test]
fn no_text_makes_the_log_of_skips_panic() {
    let pieces = ["/// a\n", "/**", "/*", "*/", "fn", "pub", " ", "f", ";", "300", "é", "\u{feff}"];
    let rng = &mut fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let text: String = (0..rng.usize(..12)).map(|_| rng.choice(pieces).unwrap()).collect();
        let (items, last) = Items::recover(&text).value.unwrap();
        let mut docs = items.iter().flat_map(|item| &item.0).chain(&last);
        assert!(docs.all(|doc| doc.starts_with("///") || doc.starts_with("/**")), "{text:?}");
    }
}

#[test]
fn skips_are_found_where_the_parser_waits_for_later_tokens() {
    lrsub::grammar! {
        #[lrsub(lookahead = 2)]
        grammar Entries;
        skip " ";
        skip NOTE = r"\([a-z]\)";
        token NAME = r"[a-z]+";
        pub rule entries -> Vec<(&'input str, Vec<Item<'input>>)> { (NAME ":" (notes NAME)*)+ }
        #[inline] rule notes -> Vec<&'input str> { NOTE* }
    }
    let entries = Entries::parse("a: (x) b (y) c: (z) d").unwrap();
    assert_eq!(entries, [("a", vec![(vec!["(x)"], "b")]), ("c", vec![(vec!["(z)"], "d")])]);
}

#[test]
fn skips_are_read_in_the_mode_that_the_tokens_have_entered() {
    lrsub::grammar! {
        grammar Nested;
        skip OUTER = br"#[0-9]";
        #[push(inside)] token "<";
        mode inside {
            skip INNER = r"#[0-9]";
            #[pop] token ">";
        }
        pub rule all -> Vec<(Vec<&'input [u8]>, Vec<&'input str>)> { (OUTER* "<" INNER* ">")* }
    }
    let expected = [(vec![&b"#1"[..]], vec!["#2"]), (vec![&b"#3"[..]], vec![])];
    assert_eq!(Nested::parse("#1<#2>#3<>").unwrap(), expected);
    let repaired = Nested::recover("<<#2>#3<>").value.unwrap();
    assert_eq!(repaired.last(), expected.last());
}

#[test]
fn a_derive_fills_a_field_with_skips() {
    #[derive(Debug, PartialEq, Grammar)]
    #[grammar(skip r"\s+"; skip DOC = r"#.*"; token NAME = r"[a-z]+";)]
    #[rule(DOC* NAME)]
    struct Field(Vec<String>, String);

    assert_eq!(
        Field::parse("# a\n# b\nx").unwrap(),
        Field(vec!["# a".into(), "# b".into()], "x".into())
    );
}

fn skipped(tree: &Tree) -> Vec<String> {
    let leaves = tree.root().leaves().filter(|leaf| leaf.role() == Role::Skipped);
    leaves.map(|leaf| leaf.to_string()).collect()
}

#[test]
fn a_named_skip_is_a_kind_of_leaf() {
    let mut tree = Items::tree("// a\n/** /**/ */fn f;").unwrap();
    let rest = [r#"<skipped "\n">"#, r#"<skipped DOC:"/** /**/ */">"#, r#"<skipped " ">"#];
    assert_eq!(skipped(&tree), [&[r#"<skipped COMMENT:"// a">"#], &rest[..]].concat());
    for leaf in tree.root().leaves() {
        assert_eq!(tree.name_of(leaf.id()), Some(leaf.name()));
    }
    let names: Vec<_> = (0..).map_while(|id| tree.name_of(id)).collect();
    assert_eq!(names[names.len() - 2..], ["COMMENT", "DOC"]);

    tree.edit(0..0, "/").unwrap();
    assert_eq!(tree.root().leaves().next().unwrap().name(), "DOC");
}

#[test]
fn a_tree_shows_a_skip_whose_lookahead_reads_past_the_next_token() {
    lrsub::grammar! {
        grammar Chains;
        skip JOIN = r"\n(?=[a-z]+\.)";
        skip r"\s";
        token NAME = r"[a-z]+";
        pub rule all { (NAME "."?)* }
    }
    let (join, plain) = (r#"<skipped JOIN:"\n">"#, r#"<skipped "\n">"#);
    assert_eq!(skipped(&Chains::tree("a\nbbb.\nccc\nddd.").unwrap()), [join, plain, join]);
}

#[test]
fn a_grammar_over_bytes_sees_a_byte_order_mark() {
    lrsub::grammar! {
        grammar Octets;
        token BYTE = br"[\x00-\xff]";
        pub rule all -> usize { bytes:BYTE* => bytes.len() }
    }
    lrsub::grammar! {
        grammar Marked;
        token MARK = br"\xEF\xBB\xBF";
        pub rule all -> bool { mark:MARK? "a" => mark.is_some() }
    }
    let text = &b"\xEF\xBB\xBFa"[..];
    assert_eq!((Octets::parse(text).unwrap(), Marked::parse(text).unwrap()), (4, true));
    assert_eq!(Octets::tree(text).unwrap().root().leaves().count(), 4);
    assert!(Marked::parse("\u{feff}a").unwrap());
    assert!(Marked::recover(&text[..3]).value.unwrap());
    assert_eq!(Marked::recover("\u{feff}\u{feff}a").repairs.len(), 1);

    let mut feed = TextFeed::new(Octets::parser());
    text.chunks(1).for_each(|byte| feed.push(byte).unwrap());
    assert_eq!(feed.finish().unwrap(), 4);
}

#[test]
fn a_byte_order_mark_is_dropped_if_no_regex_over_bytes_could_match_it() {
    lrsub::grammar! {
        grammar Quoted;
        token STRING = br"'[^']*'";
        token WORD = r"[^']+";
        pub rule all -> &'input str { WORD _:STRING }
    }
    assert_eq!(Quoted::parse("\u{feff}a''").unwrap(), "a");
}

//! What a tree holds, and how it is read.

use std::fmt::Write;

use lrsub::Grammar;
use lrsub::tree::{Element, Role, TreeError};

use crate::Calc;
use crate::checks::assert_lossless;
use crate::lua::Lua;

#[test]
fn skipped_text_stands_between_nodes_and_keeps_its_pieces() {
    let tree = Calc::tree("\u{feff} 1 // one\n+ 2 ").unwrap();
    let outline = r#"expr 0..17
  <skipped "\u{feff}"> 0..3
  <skipped " "> 3..4
  expr 4..5
    NUM:"1" 4..5
  <skipped " "> 5..6
  <skipped "// one"> 6..12
  <skipped "\n"> 12..13
  "+" 13..14
  <skipped " "> 14..15
  expr 15..16
    NUM:"2" 15..16
  <skipped " "> 16..17
"#;
    assert_eq!(format!("{tree:#}"), outline);
}

#[test]
fn skipped_text_is_cut_in_the_modes_that_it_was_read_in() {
    let tree = Calc::tree("<a (1/*b/*c*/*/)>").unwrap();
    let skipped = tree.root().leaves().filter(|leaf| leaf.role() == Role::Skipped);
    let pieces: Vec<_> = skipped.map(|leaf| leaf.text()).collect();
    assert_eq!(pieces, ["/*", "b", "/*", "c", "*/", "*/"]);
}

#[test]
fn repetitions_have_no_nodes() {
    let tree = Calc::tree("[1, 2]").unwrap();
    assert_eq!(tree.to_string(), r#"(expr "[" (sign) (expr NUM:"1") "," (expr NUM:"2") "]")"#);
    let numbers: Vec<_> = (0..5000).map(|number| number.to_string()).collect();
    let tree = Calc::tree(&format!("[{}]", numbers.join(", "))).unwrap();
    assert!(tree.root().nodes().skip(1).map(|node| node.text()).eq(numbers));
}

#[test]
fn empty_children_never_stretch_a_span() {
    let tree = Lua::tree("do   end  do  x()  end").unwrap();
    let blocks = tree.root().nodes().flat_map(|statement| statement.nodes());
    assert_eq!(blocks.map(|block| block.span()).collect::<Vec<_>>(), [2..2, 14..17]);
}

#[test]
fn repairs_are_marked() {
    let printed = |text| Calc::tree(text).unwrap().to_string();
    assert_eq!(
        printed("[!<a> "),
        r#"(expr "[" (sign "!") (expr "<" TEXT:"a" ">") <inserted "]">)"#
    );
    assert_eq!(printed("1 + § 2"), r#"(expr (expr NUM:"1") "+" <deleted "§"> (expr NUM:"2"))"#);
    assert_eq!(printed("[!1)"), r#"(expr "[" (sign "!") (expr NUM:"1") <replaced ")" by "]">)"#);
    assert_eq!(printed(""), "(expr <inserted NUM>)");
    assert_eq!(printed("1 /* open"), r#"(expr NUM:"1")"#);
    assert_eq!(*Calc::tree("1 + ) 2 * [").unwrap().repairs(), Calc::repair("1 + ) 2 * [").repairs);
}

#[test]
fn a_text_with_no_repair_still_has_a_tree() {
    lrsub::grammar! {
        grammar Pair;
        skip " ";
        #[never_insert] token WORD = r"[a-z]+";
        pub rule pair { WORD "=" WORD => () }
    }
    let mut tree = Pair::tree("a = ").unwrap();
    assert!(!tree.is_valid());
    assert_eq!(tree.to_string(), r#"(pair <deleted "a"> <deleted "=">)"#);
    assert_lossless(&tree, b"a = ");
    tree.edit(4..4, "b").unwrap();
    assert!(tree.is_valid());
}

#[test]
fn an_empty_text_has_a_root() {
    assert_eq!(Lua::tree("").unwrap().to_string(), "(block)");
    assert_lossless(&Lua::tree(" -- nothing").unwrap(), b" -- nothing");
}

#[test]
fn bytes_that_are_not_utf8_are_kept() {
    let text = b"#!lua\nx = '\xff' -- \xfe";
    let tree = Lua::tree(text).unwrap();
    assert!(tree.is_valid());
    assert_lossless(&tree, text);
    assert_eq!(tree.text(), "#!lua\nx = '\u{fffd}' -- \u{fffd}");
}

#[test]
fn the_elements_at_an_offset_lead_from_the_root_to_a_leaf() {
    let tree = Lua::tree("x = 1 f(a, b)").unwrap();
    let names = |offset| tree.elements_at(offset).map(Element::name).collect::<Vec<_>>();
    let to_b = ["block", "statement", "call", "arguments", "expr", "prefix", "variable", "NAME"];
    assert_eq!(names(11), to_b);
    assert_eq!(names(5), ["block", "$skipped"]);
    assert_eq!(names(13), ["block"]);
}

#[test]
fn every_id_has_its_name() {
    let tree = Calc::tree("1 § + [2]").unwrap();
    for leaf in tree.root().leaves() {
        assert_eq!(tree.name_of(leaf.id()), Some(leaf.name()));
    }
    assert_eq!(tree.name_of(tree.root().id()), Some("expr"));
    assert_eq!(tree.name_of(u16::MAX), None);
}

#[test]
fn a_million_terms_need_no_stack() {
    struct Length(usize);
    impl Write for Length {
        fn write_str(&mut self, text: &str) -> std::fmt::Result {
            self.0 += text.len();
            Ok(())
        }
    }
    let work = || {
        let mut tree = Calc::tree(&format!("1{}", "+1".repeat(999_999))).unwrap();
        let copy = tree.clone();
        let mut length = Length(0);
        write!(length, "{tree}").unwrap();
        assert_eq!(length.0, 1_000_000 * r#"(expr NUM:"1")"#.len() + 999_999 * 12);
        assert!(tree == copy);
        tree.edit(2..3, "2").unwrap();
        assert!(tree != copy);
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn the_outline_of_a_deep_tree_has_short_lines() {
    let tree = Calc::tree(&format!("{}1{}", "[".repeat(20_000), "]".repeat(20_000))).unwrap();
    assert!(tree.is_valid());
    assert!(format!("{tree:#}").lines().all(|line| line.len() < 120));
}

#[test]
#[cfg(target_pointer_width = "64")]
fn a_text_of_4_gib_is_refused_before_it_is_read() {
    // Zeroed pages take no memory until they are touched.
    let zeros = vec![0_u8; 1 << 32];
    let error = Calc::tree(&zeros).unwrap_err();
    assert!(matches!(error, TreeError::TooLong { length: 0x1_0000_0000, .. }));
    assert!(error.to_string().contains("less than 4 GiB"));

    let mut tree = Calc::tree("1 + 2").unwrap();
    let error = tree.edit(0..1, str::from_utf8(&zeros[4..]).unwrap()).unwrap_err();
    assert!(matches!(error, TreeError::TooLong { length: 0x1_0000_0000, .. }));
    assert!(tree == Calc::tree("1 + 2").unwrap());
}

#[test]
fn a_tree_of_bytes_stays_one_although_it_began_empty() {
    let mut tree = Calc::tree(b"").unwrap();
    tree.edit(0..0, "1 // é").unwrap();
    tree.edit(6..7, "").unwrap();
    assert!(tree == Calc::tree(b"1 // \xc3").unwrap());
}

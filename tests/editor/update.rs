//! Batches of edits: what they cost, what they leave alone, and what they report.

use lrsub::Grammar;
use lrsub::tree::{Encoding, Tree, TreeError};
use lrsub_runtime::api::inspect::{tree_size, update_steps};

use crate::checks::update_and_check;
use crate::lua::Lua;

const FUNCTION: &str = "function f(a)\n  local b = a + 1\n  return b\nend\n";

lrsub::grammar! {
    #[lrsub(generalized)]
    grammar Ambiguous;
    skip r"\s+" | r"#[^\n]*";
    token NAME = r"[a-z]+";
    pub rule all { (sum ";")* => () }
    rule sum { sum "+" sum => (), "(" sum ")" => (), NAME => () }
}

/// Types `text` at `start`, and gives the most steps that a key took.
fn type_in(tree: &mut Tree, start: usize, text: &str) -> usize {
    let keys = (0..text.len()).map(|at| (start + at..start + at, &text[at..=at]));
    keys.map(|key| update_steps(&tree.update([key]).unwrap())).max().unwrap()
}

#[test]
fn a_key_costs_the_same_in_a_long_file() {
    fn check<G: Grammar>(item: &str, typed: &str) {
        let [short, long] = [20, 2000].map(|count| {
            let mut tree = G::tree(&item.repeat(count)).unwrap();
            let steps = type_in(&mut tree, item.len() * count / 2, typed);
            assert!(tree.is_valid() && tree == G::tree(&*tree.text()).unwrap());
            steps
        });
        assert!(long < 3 * short, "{short} and {long} steps");
    }
    check::<Lua>(FUNCTION, "if x then\n  print('a', {1})\nend\n");
    check::<Ambiguous>("a + b + (c + d);\n", "(x + y + z) + w;");
}

#[test]
fn an_unfinished_block_is_closed_where_it_is_typed() {
    let mut tree = Lua::tree(&FUNCTION.repeat(30)).unwrap();
    type_in(&mut tree, 5 * FUNCTION.len() + "function f(a)\n".len(), "  if a then\n");
    assert_eq!(tree.root().nodes().count(), 30);
    assert_eq!(tree.repairs().len(), 1);
    assert!(
        (22..=23).contains(&tree.repairs()[0].position().unwrap().line),
        "{:?}",
        tree.repairs()
    );
}

#[test]
fn errors_elsewhere_move_with_their_text() {
    let text = [FUNCTION, "x = = 1\n", &FUNCTION.repeat(20), "y = (2\n", FUNCTION].concat();
    let mut tree = Lua::tree(&text).unwrap();
    type_in(&mut tree, 8 + 10 * FUNCTION.len(), "z = g(1,\n2)\n");
    let messages =
        |tree: &Tree| Vec::from_iter(tree.repairs().iter().map(|it| (it.span(), it.to_string())));
    assert_eq!(messages(&tree), messages(&Lua::tree(&*tree.text()).unwrap()));
    assert_eq!(tree.repairs().len(), 2);
}

#[test]
fn a_batch_costs_what_its_edits_do() {
    let text = [&FUNCTION.repeat(400), "x = = 1\n", &FUNCTION.repeat(400)].concat();
    let name = |index: usize| index * 5 * FUNCTION.len() + FUNCTION.find("b =").unwrap();
    let edits =
        Vec::from_iter((0..73).rev().map(|index| (name(index)..name(index) + 1, "renamed")));
    let mut tree = Lua::tree(&text).unwrap();
    let one = update_steps(&tree.clone().update([edits[36].clone()]).unwrap());
    let changes = update_and_check(&mut tree, &edits, |text| Lua::tree(text).unwrap());
    assert!(update_steps(&changes) < 73 * one * 3 / 2, "{one} and {}", update_steps(&changes));
    assert_eq!((changes.ranges().len(), tree.repairs().len()), (73, 1));
}

#[test]
fn a_batch_with_a_bad_edit_changes_nothing() {
    let mut tree = Lua::tree("a = 1").unwrap();
    for bad in [9..9, 5..5] {
        let error = tree.update([(4..5, "'é'"), (bad.start + 1..bad.end + 1, "x")]).unwrap_err();
        assert!(matches!(error, TreeError::BadSpan { .. }), "{error}");
        assert!(tree == Lua::tree("a = 1").unwrap());
    }
}

#[test]
fn a_change_to_a_comment_is_reported() {
    for (text, span, new, changed) in
        [("# x\na;\nb;", 2..3, "yy", 2..4), ("a;\nb;\nc;", 0..0, "#", 0..3)]
    {
        let mut tree = Ambiguous::tree(text).unwrap();
        let reported = tree.clone().edit(span.clone(), new).unwrap().span;
        assert!(reported.start <= changed.start && changed.end <= reported.end, "{reported:?}");
        update_and_check(&mut tree, &[(span, new)], |text| Ambiguous::tree(text).unwrap());
    }
}

#[test]
fn a_snapshot_is_read_on_another_thread_while_the_tree_is_edited() {
    let text = FUNCTION.repeat(500);
    let mut tree = Lua::tree(&text).unwrap();
    let (snapshot, fresh) = (tree.clone(), Lua::tree(&text).unwrap());
    let reader = std::thread::spawn(move || snapshot == fresh);
    type_in(&mut tree, FUNCTION.len(), "while x do end ");
    assert!(reader.join().unwrap() && tree.is_valid());
}

#[test]
fn lines_follow_edits() {
    let (mut tree, mut rng) = (Ambiguous::tree("").unwrap(), fastrand::Rng::with_seed(1));
    for _ in 0..300 {
        let text = tree.text().into_owned();
        let offsets = Vec::from_iter((0..=text.len()).filter(|&at| text.is_char_boundary(at)));
        for &offset in &offsets {
            let (before, last) = text[..offset]
                .rsplit_once('\n')
                .map_or((0, &text[..offset]), |(before, last)| (before.split('\n').count(), last));
            for (encoding, column) in
                [(Encoding::Utf8, last.len()), (Encoding::Utf16, last.encode_utf16().count())]
            {
                assert_eq!(tree.lines().position(offset, encoding), (before, column), "{text:?}");
                let is_in_break = last.ends_with('\r') && text[offset..].starts_with('\n');
                assert_eq!(
                    tree.lines().offset(before, column, encoding),
                    offset - usize::from(is_in_break)
                );
            }
        }
        let first = rng.usize(..offsets.len());
        let span = offsets[first]..offsets[(first + rng.usize(..4)).min(offsets.len() - 1)];
        tree.update([(span, ["\n", "\r\n#", "é", "🦀", "a;\n\n", ""][rng.usize(..6)])]).unwrap();
    }
}

#[test]
fn memory_stays_bounded() {
    let text = FUNCTION.repeat(20);
    let (mut tree, mut rng) = (Lua::tree(&text).unwrap(), fastrand::Rng::with_seed(1));
    let (fresh, mut most) = (tree_size(&tree), 0);
    for round in 0..50_000 {
        // Most edits leave it valid, since those are quicker.
        let (offset, new) = match round % 50 {
            0 => (rng.usize(..text.len()), ["(", "end ", "'", "="][rng.usize(..4)]),
            _ => (rng.usize(..20) * FUNCTION.len(), ";"),
        };
        tree.update([(offset..offset, new), (offset..offset + new.len(), "")]).unwrap();
        most = most.max(tree_size(&tree));
    }
    assert!(tree == Lua::tree(&text).unwrap());
    assert!(most < 3 * fresh + 5000, "{fresh} and {most} slots");
}

#[test]
fn a_repair_does_not_run_into_the_text_after_it() {
    let mut tree =
        Lua::tree("x = {}\n-- One.\n-- Two.\nfunction x.f(a)\n  return a\nend\n").unwrap();
    update_and_check(&mut tree, &[(7..7, "[==[")], |text| Lua::tree(text).unwrap());
}

#[test]
fn a_parse_does_not_restart_between_the_words_that_a_repair_has_parted() {
    let text = format!("if a thenb() {}end", "c = 1 ".repeat(30));
    let tree = Lua::tree(&text).unwrap();
    assert_eq!(tree.repairs().apply(&text), text.replace("thenb", "then b"));
    // The window of one of these edits begins at the `b`.
    for offset in 160..180 {
        update_and_check(&mut tree.clone(), &[(offset..offset, ")")], |it| Lua::tree(it).unwrap());
    }
}

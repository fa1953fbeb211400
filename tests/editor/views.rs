//! Typed views.

use lrsub::Grammar;
use lrsub::tree::{Element, Leaf, Node, Tree};

use crate::lua::{self, Lua};
use crate::names::{Shapes, view as shapes};
use crate::texts::{Blocks, view as blocks};

fn first(tree: &Tree) -> Node<'_> {
    tree.root().nodes().next().unwrap()
}

#[test]
fn a_view_leads_to_the_views_of_its_fields() {
    use lua::view::{Block, Expr, IfStatement, Statement, WhileStatement};

    let tree = Lua::tree("if a < 1 then f() g() elseif b then else return 1, 2 end").unwrap();
    assert_eq!(WhileStatement::cast(first(&tree)), None);
    let view = IfStatement::cast(first(&tree)).unwrap();
    assert!(Block::cast(tree.root()).unwrap().statements().eq([Statement::IfStatement(view)]));

    let Some(Expr::Binary(condition)) = view.condition() else { panic!("{tree}") };
    assert_eq!(condition.op().map(Leaf::kind), Some(lua::kind::LT));
    assert_eq!(condition.right().unwrap().node().text(), "1");
    assert_eq!(view.body().unwrap().statements().count(), 2);
    assert_eq!(view.elseif_condition().count(), 1);
    assert_eq!(view.otherwise().unwrap().results().count(), 2);
}

#[test]
fn what_a_repair_made_up_is_none() {
    let tree = Lua::tree("while do end").unwrap();
    let view = lua::view::WhileStatement::cast(first(&tree)).unwrap();
    assert!(view.node().field("condition").is_some(), "{tree}");
    assert!(view.condition().is_none() && view.body().is_some(), "{tree}");

    let tree = Lua::tree("local function () end").unwrap();
    assert_eq!(lua::view::LocalFunction::cast(first(&tree)).unwrap().name(), None, "{tree}");
}

#[test]
fn a_hole_is_none_and_a_list_passes_over_it() {
    let tree = Blocks::tree("x =\nthis is just some prose\ny = 2\n").unwrap();
    assert_eq!(tree.root().fields("body").count(), 3, "{tree}");
    let values: Vec<_> = blocks::File::cast(tree.root())
        .unwrap()
        .body()
        .map(|statement| match statement {
            blocks::Statement::Assign(assign) => assign.value(),
            blocks::Statement::If(_) => panic!("{tree}"),
        })
        .collect();
    assert!(matches!(values[..], [None, Some(blocks::Expr::Other(_))]), "{tree}");
}

#[test]
fn a_field_has_the_type_of_all_that_it_can_hold() {
    let _: fn(shapes::List<'static>) -> Option<Leaf<'static>> = shapes::List::last;
    let _: fn(shapes::Option<'static>) -> Option<shapes::Word<'static>> = shapes::Option::first;
    let _: fn(shapes::Inline<'static>) -> Option<Element<'static>> = shapes::Inline::left;
    let _: fn(shapes::Wide<'static>) -> Option<Leaf<'static>> = shapes::Wide::h;
    let _: fn(shapes::Generic<'static>) -> Option<shapes::Boxed<'static>> = shapes::Generic::boxed;

    let tree = Shapes::tree("generic w!,w! <1>").unwrap();
    assert_eq!(shapes::Generic::cast(tree.root()).unwrap().r#type().count(), 2);
    let tree = Shapes::tree("nested [1,2] | [3] | [4]").unwrap();
    let nested = shapes::Nested::cast(tree.root()).unwrap();
    assert_eq!((nested.cells().count(), nested.separator().count()), (4, 2));
}

#[test]
fn names_that_clash_or_are_keywords_still_compile() {
    lrsub::grammar! {
        #[lrsub(kinds = kind, views = view)]
        grammar Clash;

        token IF = "when";
        pub rule a_b { #[name(Same)] node:self cast:AB, #[name(Other)] "if" fn:_1, "→" IF }
        rule AB { #[name(Same)] "1" "a-b" }
        rule self { "_" }
        rule _1 { #[name(Self)] "Self" }
    }
    let tree = Clash::tree("_1a-b").unwrap();
    let same = view::ABSame::cast(tree.root()).unwrap();
    assert_eq!(same.node_().map(|it| it.node().kind()), Some(kind::self_));
    assert!(matches!(same.cast_(), Some(view::AB_::Same(_))));
    let names = [kind::IF, kind::IF_, kind::U2192, kind::A_MINUS_B].map(|kind| kind.name());
    assert_eq!(names, ["IF", "if", "→", "a-b"]);
}

/// The generated modules lie deeper than the grammar, so a relative path must be read from its place.
#[deny(missing_docs, unused)]
#[no_implicit_prelude]
pub mod paths {
    pub(crate) use ::lrsub as renamed;

    macro_rules! grammar_at {
        ($name:ident $kinds:ident $views:ident $($path:tt)*) => {
            ::lrsub::grammar! {
                #[lrsub(crate = $($path)*, kinds = $kinds, views = $views)]
                pub grammar $name;
                pub rule renamed { #[name(Some)] items:"a"+ last:"b", "c" }
            }
        };
    }
    grammar_at!(Bare bare_kind bare_view renamed);
    grammar_at!(Own own_kind own_view self::renamed);
    grammar_at!(Outer outer_kind outer_view super::paths::renamed);
    grammar_at!(Rooted rooted_kind rooted_view crate::views::paths::renamed);
}

#[test]
fn the_modules_find_the_crate_by_any_path() {
    let tree = paths::Bare::tree("aab").unwrap();
    assert_eq!(tree.root().kind(), paths::bare_kind::renamed::Some);
    assert_eq!(paths::bare_view::Some::cast(tree.root()).unwrap().items().count(), 2);
}

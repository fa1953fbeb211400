//! Lossless trees, reparsing, and the language server.

#[path = "../../examples/lua/grammar.rs"]
#[allow(dead_code, reason = "trees run no actions")]
mod lua;
#[path = "../support/mod.rs"]
mod support;

mod actions;
mod checks;
mod hunks;
mod lua_edits;
mod memory;
mod names;
mod navigation;
mod random;
mod reparse;
mod texts;
mod trees;
mod update;
mod views;

lrsub::grammar! {
    /// Arithmetic with lists, comments that nest, and strings with expressions inside.
    pub grammar Calc;

    skip r"\s+" | r"//[^\n]*";
    #[push(comment)] skip "/*";
    mode comment {
        #[push(comment)] skip "/*";
        #[pop] skip "*/";
        skip r"[^*/]+|[*/]";
    }
    token NUM = r"[0-9]+";
    #[push(string)] token "<";
    #[push(main)] token "(";
    #[pop] token ")";
    mode string {
        #[pop] token ">";
        #[push(main)] token "(";
        token TEXT = r"[^>(]+";
    }

    left "+" "-";
    left "*";

    pub rule expr {
        expr "+" expr => (),
        expr "-" expr => (),
        expr "*" expr => (),
        "(" expr ")" => (),
        "[" sign expr* % "," "]" => (),
        "<" (TEXT | "(" expr ")")* ">" => (),
        NUM => (),
    }
    rule sign { "!"? => () }
}

use lrsub::Grammar;

lrsub::grammar! {
    grammar List;
    token NUM: u32 = r"[0-9]+";
    pub rule count -> usize { "-"* items:NUM+ % "," => items.len() }
}

#[derive(Grammar)]
#[grammar(token NUM: u32 = r"[0-9]+";)]
#[rule("[" NUM* % "," "]")]
struct Numbers(Vec<u32>);

lrsub::grammar! {
    #[lrsub(lookahead = 2)]
    grammar Far;
    pub rule one { "a" }
}

lrsub::grammar! {
    #[lrsub(generalized)]
    grammar Forking;
    pub rule one { "a" }
}

lrsub::grammar! {
    grammar InContext;
    state u8;
    layout { line_end END; }
    #[contextual] token "a";
    token B = "b" if is_known;
    pub rule one { "a" B END }
}

fn is_known(_: &u8, _: &[u8]) -> bool {
    true
}

fn main() {
    // A grammar that is refused causes no further errors where it is used.
    let _ = List::parse("1");
}

lrsub::grammar! {
    grammar Settings;
    layout {
        indent INDENT;
        brackets "(";
        line_end END unless;
        tabs 4;
    }
    pub rule s { "(" }
}

lrsub::grammar! {
    grammar Names;
    token NAME = r"[a-z]+";
    layout {
        line_end END after NAMES;
        line_end OTHER before NAME;
        indent NAME DEDENT;
        brackets "|" "|";
    }
    pub rule s { NAME "|" END }
}

lrsub::grammar! {
    grammar Stateless;
    token NAME = r"[a-z]+" if is_known;
    pub rule s { NAME }
}

#[derive(Default)]
struct Opaque;

fn is_known(_: &Opaque, _: &[u8]) -> bool {
    true
}

lrsub::grammar! {
    grammar Uncomparable;
    state Opaque;
    token NAME = r"[a-z]+" if is_known;
    pub rule s { NAME }
}

fn main() {}

use lrsub::Grammar;

lrsub::grammar! {
    grammar Count;
    context total: u32;
    pub rule one { "1" => *total += 1 }
}

fn main() {
    let _ = Count::parse("1");
    let _ = Count::parser().recover("1");
}

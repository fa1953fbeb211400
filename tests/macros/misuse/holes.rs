lrsub::grammar! {
    grammar Places;

    pub rule all -> u8 {
        "a" ! ";" => 0,
        ! ";" => 1,
        ("b" | !) => 2,
        value:! => 3,
        #[yield_to("c")] ! => 4,
        ! => 5,
        "c" lone inlined valueless => 6,
    }
    #[inline]
    #[display("an inlined rule")]
    rule inlined { "d", ! }
    #[display("")]
    rule valueless -> u8 { "e" => 0, ! }
    rule lone { "f" }
}

lrsub::grammar! {
    grammar Lone;

    pub rule all { ! }
}

lrsub::grammar! {
    grammar Mistakes;

    token NAME = r"[a-z]+";
    mistake "a";
    mistake for "=";
    mistake "" for "=";
    mistake "b" for "==";
    mistake NAEM "c" => "no";
    mistake "d" => 1;
    mistake "e" | "e" for "=";

    pub rule all { NAME "=" }
}

fn main() {}

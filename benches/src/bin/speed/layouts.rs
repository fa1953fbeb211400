//! One grammar in each layout of ACTION and GOTO.

use benches::inputs::{self, JSON_FILES};
use benches::race::{Race, print_head};
use lrsub::Grammar;

macro_rules! json_recognizer {
    ($name:ident $($options:tt)*) => {
        lrsub::grammar! {
            $($options)*
            grammar $name;

            skip r"[ \t\r\n]+";
            token SCALAR = r"null|true|false|-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
            token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

            pub rule value { SCALAR, STRING, "[" value* % "," "]", "{" member* % "," "}" }
            rule member { STRING ":" value }
        }
    };
}

json_recognizer!(Unnamed);
json_recognizer!(Packed #[lrsub(layout = "packed")]);
json_recognizer!(Compact #[lrsub(layout = "compact")]);
json_recognizer!(Phf #[lrsub(layout = "phf")]);

pub fn all() {
    print_head(&["Time to recognise, over `packed`", "No `layout`", "`compact`", "`phf`"]);
    for file in JSON_FILES {
        let text = inputs::json(file);
        let [packed, others @ ..] = Race::default()
            .with(|| Packed::recognize(&text).unwrap())
            .with(|| Unnamed::recognize(&text).unwrap())
            .with(|| Compact::recognize(&text).unwrap())
            .with(|| Phf::recognize(&text).unwrap())
            .run::<4>(31);
        let ratios = others.map(|other| packed.ratio_to(&other));
        println!("| {file} | {} |", ratios.join(" | "));
    }
}

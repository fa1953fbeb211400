//! What one conflict costs a grammar: JSON with two more values, which it takes two tokens to tell apart.

use benches::inputs::{self, JSON_FILES};
use benches::race::{Race, print_head};
use lrsub::Grammar;
use peers::json::tree::Value;

/// `$no` is what `@!~` begins with. Unless that is `yes`, the parser must choose before the `!`.
macro_rules! json {
    ($name:ident, $no:ident $($options:tt)*) => {
        lrsub::grammar! {
            #[allow(deprecated, reason = "one of them does not use `no`")]
            $($options)*
            grammar $name;

            skip r"[ \t\r\n]+";
            token NUMBER: f64 = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
            token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

            pub rule value -> Value<'input> {
                "null" => Value::Null,
                "true" => Value::Bool(true),
                "false" => Value::Bool(false),
                number:NUMBER => Value::Number(number),
                string:STRING => Value::String(string),
                "[" items:value* % "," "]" => Value::Array(items),
                "{" members:(STRING ":" value)* % "," "}" => Value::Object(members),
                yes "!" "+" => Value::Bool(true),
                $no "!" "~" => Value::Bool(false),
            }
            rule yes { "@" => () }
            rule no { "@" => () }
        }
    };
}

json!(Plain, yes);
json!(Lookahead, no #[lrsub(lookahead = 2)]);
json!(Generalized, no #[lrsub(generalized)]);

/// A list that meets the conflict once in 100 tokens, inside `depth` others.
fn with_conflicts(depth: usize) -> String {
    let run = "[10, 20], ".repeat(16);
    let items = format!("{run}@!+, {run}@!~, ").repeat(1500);
    format!("{}[{items}0]{}", "[".repeat(depth), "]".repeat(depth))
}

pub fn all() {
    print_head(&[
        "Speed over the LR(1) grammar",
        "`parse`, `lookahead = 2`",
        "`parse`, `generalized`",
        "`recognize`, `lookahead = 2`",
        "`recognize`, `generalized`",
    ]);
    for file in JSON_FILES {
        row(&format!("{file}, no conflict met"), &inputs::json(file));
    }
    row("A conflict in every 100 tokens", &with_conflicts(0));
    row("The same, 5,000 levels deep", &with_conflicts(5000));
}

fn row(name: &str, text: &str) {
    let parse = Race::default()
        .with(|| Plain::parse(text).unwrap())
        .with(|| Lookahead::parse(text).unwrap())
        .with(|| Generalized::parse(text).unwrap())
        .run::<3>(31);
    let recognize = Race::default()
        .with(|| Plain::recognize(text).unwrap())
        .with(|| Lookahead::recognize(text).unwrap())
        .with(|| Generalized::recognize(text).unwrap())
        .run::<3>(31);
    let ratios =
        [parse, recognize].map(|[plain, others @ ..]| others.map(|it| it.ratio_to(&plain)));
    println!("| {name} | {} |", ratios.concat().join(" | "));
}

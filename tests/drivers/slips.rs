//! Mistakes that people really make, and what recovery says of them.

use lrsub::Grammar;

use crate::json::Json;
use crate::lua::Lua;

const PROGRAM: &str = r#"local Queue = {}

function Queue.new(limit)
    local queue = { first = 1, last = 0, limit = limit }
    return setmetatable(queue, { __index = Queue })
end

function Queue:push(value)
    if self.last - self.first == self.limit then
        error("the queue is full")
    end
    self.last = self.last + 1
    self[self.last] = value
end

function Queue:drain(visit)
    while self.first <= self.last do
        local value = self[self.first]
        if value ~= nil then
            visit(value, self.first)
        end
        self[self.first] = nil
        self.first = self.first + 1
    end
    self.first, self.last = 1, 0
end

local defaults = {
    limit = 100,
    names = { "low", "high" },
    verbose = false,
}

local queue = Queue.new(defaults.limit)
for index, name in ipairs(defaults.names) do
    queue:push(name .. index)
end
queue:drain(print)

return Queue
"#;

const SETTINGS: &str = r#"{
    "name": "queue",
    "limits": {
        "low": 1,
        "high": 100
    },
    "names": ["low", "high"],
    "paths": {
        "log": "queue.log",
        "data": "queue.db"
    },
    "verbose": false
}
"#;

fn report<G: Grammar>(text: &str) -> String {
    let result = G::repair(text);
    assert_eq!(G::recognize(&result.repairs.apply(text)), Ok(()));
    result
        .repairs
        .iter()
        .map(|repair| repair.render(text).to_string())
        .collect::<Vec<_>>()
        .join("\n")
}

/// The report on `correct` with `right` mistyped as `wrong`, whose repair must give the tokens back.
fn restored<G: Grammar>(correct: &str, right: &str, wrong: &str) -> String {
    let text = correct.replacen(right, wrong, 1);
    let squeezed = |text: &str| text.split_whitespace().collect::<String>();
    assert_eq!(
        squeezed(&G::repair(&text).repairs.apply(&text)),
        squeezed(correct),
        "{}",
        report::<G>(&text)
    );
    report::<G>(&text)
}

#[test]
fn a_missing_end_is_put_back_where_the_indentation_wants_it() {
    let of_function = restored::<Lua>(PROGRAM, "= value\nend\n", "= value\n");
    let of_if = restored::<Lua>(PROGRAM, "full\")\n    end\n", "full\")\n");
    let of_while = restored::<Lua>(PROGRAM, "+ 1\n    end\n", "+ 1\n");
    insta::assert_snapshot!([of_function, of_if, of_while].join("\n\n"));
}

#[test]
fn a_missing_brace_names_its_opener() {
    let in_lua = restored::<Lua>(PROGRAM, "false,\n}\n", "false,\n");
    let in_json = restored::<Json>(SETTINGS, "100\n    },", "100\n    ,");
    insta::assert_snapshot!([in_lua, in_json].join("\n\n"));
}

#[test]
fn an_assignment_in_a_condition_becomes_a_comparison() {
    insta::assert_snapshot!(restored::<Lua>(PROGRAM, "first ==", "first ="));
}

#[test]
fn a_misspelt_or_mistaken_keyword_is_replaced() {
    let slips = [
        ("while", "whlie"),
        ("local value", "locl value"),
        ("function Queue:drain", "fucntion Queue:drain"),
        ("names) do", "names) then"),
    ];
    insta::assert_snapshot!(
        slips.map(|(right, wrong)| restored::<Lua>(PROGRAM, right, wrong)).join("\n\n")
    );
}

#[test]
fn a_missing_comma_is_put_in() {
    let in_lua = restored::<Lua>(PROGRAM, "limit = 100,", "limit = 100");
    let in_json = restored::<Json>(SETTINGS, "\"high\"],", "\"high\"]");
    insta::assert_snapshot!([in_lua, in_json].join("\n\n"));
}

#[test]
fn an_unclosed_string_does_not_swallow_the_lines_after_it() {
    let in_lua = report::<Lua>(&PROGRAM.replace("is full\")", "is full)"));
    let in_json = report::<Json>(&SETTINGS.replace("queue.db\"", "queue.db"));
    insta::assert_snapshot!([in_lua, in_json].join("\n\n"));
}

#[test]
fn an_unclosed_string_is_kept_though_another_mistake_follows_it() {
    let text = "{\"key\n 1 : 2}";
    assert_eq!(Json::repair(text).repairs.apply(text), "{\"key\"\n : 2}");
}

#[test]
fn a_file_that_is_cut_off_is_finished() {
    let in_lua = report::<Lua>(&PROGRAM[..PROGRAM.find(", self.first)").unwrap()]);
    let in_json = report::<Json>(&SETTINGS[..SETTINGS.find(", \"high\"]").unwrap()]);
    insta::assert_snapshot!([in_lua, in_json].join("\n\n"));
}

#[test]
fn a_stray_end_at_the_top_costs_one_edit() {
    let text = format!("end\n{PROGRAM}");
    assert_eq!(Lua::repair(&text).repairs.apply(&text), format!("\n{PROGRAM}"));
}

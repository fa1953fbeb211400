//! Edits of Python are followed near where they are made, indentation and all.

use lrsub::Grammar;
use lrsub_runtime::api::inspect::update_steps;

use crate::grammar::Python;

#[test]
fn a_key_costs_the_same_in_a_long_file() {
    let function =
        "class A:\n    def f(a):\n        if a:\n            b = (1,\n 2)\n        return a\n";
    let statement = "\n        for x in g(a, 'b'):\n            print([x])";
    let [short, long] = [10, 1000].map(|count| {
        let text = function.repeat(count);
        let start = text.len() / 2 + function.find("\n        return").unwrap();
        let (mut tree, mut most) = (Python::tree(&text).unwrap(), 0);
        for offset in 0..statement.len() {
            let key = (start + offset..start + offset, &statement[offset..=offset]);
            let changes = tree.update([key]).unwrap();
            let around = start - function.len()..start + statement.len() + function.len();
            assert!(
                changes.ranges().iter().all(|it| around.start <= it.start && it.end <= around.end)
            );
            most = most.max(update_steps(&changes));
        }
        assert!(tree.is_valid() && tree == Python::tree(&*tree.text()).unwrap());
        most
    });
    assert!(long < 2 * short, "{short} and {long} steps");
}

#[test]
fn half_typed_text_is_finished_where_it_is_typed() {
    let before = "class A:\n    def f(a):\n        a = 1\n        ";
    let after =
        "\n\n        if a in b:\n            c = d(1)\n    def g():\n        \"\"\"Doc.\"\"\"\n"
            .repeat(4);
    for typed in [
        "return self.get[m",
        "if not any(",
        "\"\"\"One\n        two",
        "\"\"\"One\n        \"",
        "s = ('a'\n            f'b",
        "try:\n            x =",
        "try:\n            test(",
    ] {
        let mut tree = Python::tree(&[before, &after].concat()).unwrap();
        let cursor = before.len() + typed.len();
        tree.update([(before.len()..before.len(), typed)]).unwrap();
        let is_at_cursor = |edit: &lrsub::Edit| edit.span().end == cursor;
        assert!(
            !tree.is_valid() && tree.repairs().edits().all(is_at_cursor),
            "{:?}",
            tree.repairs()
        );
        assert!(Python::recognize(&tree.repairs().apply(&tree.text())).is_ok(), "{typed}");
    }
}

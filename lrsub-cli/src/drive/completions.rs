//! What `complete` says about one input.

use lrsub_runtime::complete::{Completion, CompletionNode};
use serde_json::{Value, json};

use super::findings::Findings;
use super::input::{Input, with_input};
use crate::text::{counted, printable};

pub fn complete(input: &Input, limit: usize, with_trees: bool) -> Findings {
    let outcome = with_input!(input, |it| input.machine.syntax.parser().complete(it, limit));
    let (list, is_exhaustive, error) = match outcome {
        Ok(found) => (found.list, found.is_exhaustive, None),
        Err(error) => (Vec::new(), true, Some(error)),
    };
    let mut findings = Findings::of_errors(input, error);
    for completion in &list {
        findings.lines.push(printable(&completion.to_string()));
        let tree = with_trees.then(|| printable(&completion.tree().to_string()));
        findings.lines.extend(tree.map(|tree| format!("    {tree}")));
    }
    if findings.is_ok {
        let more = if is_exhaustive { "" } else { ", and there may be more" };
        findings.verdict = counted(list.len(), "completion") + more;
    }
    findings.fields.set_list("completions", list.iter().map(json).collect());
    findings.fields.set("exhaustive", is_exhaustive);
    findings
}

fn json(completion: &Completion) -> Value {
    json!({
        "text": completion.to_string(),
        "before": completion.before().map(CompletionNode::name).collect::<Vec<_>>(),
        "after": completion.after().map(CompletionNode::name).collect::<Vec<_>>(),
        "tree": completion.tree().to_string(),
    })
}

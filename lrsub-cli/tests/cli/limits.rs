//! Past each limit there is an answer that names it.

use crate::support::{CALC, Run, folder};

fn numbered(count: usize, one: fn(usize) -> String) -> String {
    (0..count).map(one).collect()
}

fn with_yacc(command: &str, rules: &str, input: &str) -> Run {
    folder().with("g.y", format!("%%\n{rules}")).feed(&format!("{command} g.y"), input)
}

/// Rules of which the first is `last` 2⁷⁰ times over.
fn doubling(last: &str) -> String {
    numbered(70, |at| format!("r{at}: r{0} r{0};\n", at + 1)) + &format!("r70: {last};")
}

#[test]
fn a_yacc_file_that_is_too_large_is_refused() {
    let refused = |rules: String, reason| with_yacc("check", &rules, "").says(1, &[reason]);
    refused(format!("s: {};", "'a' ".repeat(256)), "at most 255 symbols");
    refused(format!("s: {};", "'a' |\n".repeat(16_000)), "at most 16000 productions");
    refused(numbered(16_000, |at| format!("r{at}: ;\n")), "at most 16000 nonterminals");
}

#[test]
fn tables_work_up_to_their_last_number_and_are_refused_past_it() {
    // Each alternative has states of its own, and each `longer` one has one more.
    let parse = |longer: usize| {
        let tail = |at| if at < longer { "t0 t1 t2" } else { "t0 t1" };
        let alternative = |at| format!("t{} t{} {}", at / 127, at % 127, tail(at));
        let alternatives: Vec<_> = (0..15_990).map(alternative).collect();
        let tokens = numbered(127, |at| format!(" t{at}"));
        let grammar = format!("%token{tokens}\n%%\ns: {};", alternatives.join("\n|"));
        folder().with("g.y", grammar).feed("parse g.y --tokens", alternatives.last().unwrap())
    };
    assert_eq!(parse(1_445).out, "<stdin>: ok\n");
    parse(1_446).says(1, &["tables are too large", "65,535"]);
}

#[test]
fn packed_tables_that_are_too_large_are_refused_with_the_layout_that_fits() {
    let alternatives = numbered(6_000, |at| format!("\"t{at}\" \"t0\",\n"));
    let check = |layout: &str| {
        let header = format!("#[lrsub(layout = {layout:?})] grammar G;");
        let grammar = format!("grammar! {{ {header} pub rule s {{ {alternatives} }} }}");
        folder().with("g.rs", grammar).run("check g.rs")
    };
    check("packed").says(1, &["would take 68 MiB", "`compact`"]);
    check("compact").says(0, &[]);
}

#[test]
fn a_rule_that_takes_endless_reductions_to_match_nothing_is_refused() {
    for last in ["%empty", "%empty | 'a'"] {
        with_yacc("parse", &doubling(last), "").says(1, &["`r0`", "reductions to match nothing"]);
    }
}

#[test]
fn a_sentence_that_is_too_long_is_not_made_up() {
    with_yacc("generate", &doubling("'a'"), "").says(1, &["over 1000000 tokens"]);
    for command in ["recover", "recover --global"] {
        with_yacc(command, &doubling("'a'"), "a").says(1, &["end of input"]);
    }
    with_yacc("recover --generalized", &doubling("'a' | 'a'"), "a").says(1, &["end of input"]);
}

#[test]
fn input_that_is_too_deep_is_refused() {
    for command in ["parse", "errors", "recover"] {
        with_yacc(command, "s: '(' s ')' | 'a';", &"(\n".repeat(10_001)).says(1, &["deeply"]);
    }
}

#[test]
fn a_long_list_is_told_the_depth_limit_and_that_left_recursion_avoids_it() {
    let list = "a\n".repeat(10_001);
    with_yacc("parse", "s: 'a' s | 'a';", &list).says(1, &["10000 symbols", "left recursion"]);
    assert_eq!(with_yacc("parse", "s: s 'a' | 'a';", &list).out, "<stdin>: ok\n");
}

#[test]
fn a_flood_of_diagnostics_is_cut_short() {
    let names = numbered(250, |at| format!("u{at},\n"));
    let folder =
        folder().with("g.rs", format!("grammar! {{ grammar G; pub rule s {{ {names} }} }}"));
    let run = folder.run("check g.rs --format json");
    run.says(1, &["`u99`", "150 more errors not shown"]);
    assert!(!run.err.contains("`u100`"));
    assert_eq!(run.json()["diagnostics"].as_array().unwrap().len(), 250);
}

#[test]
fn a_tree_or_a_repair_past_the_memory_limit_is_an_error_that_names_the_flag() {
    let (folder, sum) = (folder().with("g.rs", CALC), "1+".repeat(30_000));
    let run = |command: &str, input: &str| folder.feed(&format!("{command} g.rs"), input);
    run("parse --tree --memory-limit 1", &format!("{sum}1"))
        .says(1, &["would pass the memory limit", "--memory-limit"]);
    run("recover --memory-limit 1", &sum).says(1, &["too large to repair", "--memory-limit"]);
    assert!(run("recover --memory-limit 8", &sum).out.ends_with("1 repair at a cost of 1\n"));
}

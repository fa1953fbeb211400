//! The checks of the fuzz targets, on their seeds.

mod checks;

/// Runs `check` on each line of `seeds`, which is written as for `printf %b`.
fn check_seeds(seeds: &str, check: fn(&[u8])) {
    for line in seeds.lines() {
        let (mut bytes, mut rest) = (Vec::new(), line);
        while let Some((plain, escaped)) = rest.split_once('\\') {
            let (byte, length) = match &escaped[..1] {
                "n" => (b'\n', 1),
                "x" => (u8::from_str_radix(&escaped[1..3], 16).unwrap(), 3),
                _ => (b'\\', 1),
            };
            bytes.extend(plain.bytes().chain([byte]));
            rest = &escaped[length..];
        }
        bytes.extend(rest.bytes());
        println!("{line}");
        check(&bytes);
    }
}

#[test]
fn yacc_files_give_tables_or_errors() {
    check_seeds(include_str!("seeds/yacc.txt"), checks::yacc);
}

#[test]
fn rust_grammars_give_tables_or_errors() {
    check_seeds(include_str!("seeds/language.txt"), checks::language);
}

#[test]
fn the_scanner_takes_the_longest_match() {
    check_seeds(include_str!("seeds/scanner.txt"), checks::scanner);
}

#[test]
fn the_drivers_agree() {
    check_seeds(include_str!("seeds/drivers.txt"), checks::drivers);
}

#[test]
fn trees_follow_edits_in_context() {
    check_seeds(include_str!("seeds/editing.txt"), checks::editing);
}

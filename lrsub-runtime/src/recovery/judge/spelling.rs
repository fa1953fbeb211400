//! Slips of the fingers.

/// Whether `found` could be a mistyped `meant`: the same but for case, or one letter off, or two swapped.
///
/// Nearly all short tokens are one character off one another. So a short word may not have a letter more,
/// and a sign may only differ by doubling, as `=` does from `==`.
pub fn is_near_miss(found: &[u8], meant: &[u8]) -> bool {
    if found.len().abs_diff(meant.len()) > 1 {
        return false;
    }
    let is_long = meant.len() >= 3 && found.len() >= 2;
    let (mut one, mut other) = (found, meant);
    while let ([a, rest @ ..], [b, other_rest @ ..]) = (one, other)
        && a.eq_ignore_ascii_case(b)
    {
        (one, other) = (rest, other_rest);
    }
    while let ([rest @ .., a], [other_rest @ .., b]) = (one, other)
        && a.eq_ignore_ascii_case(b)
    {
        (one, other) = (rest, other_rest);
    }
    let shorter = if one.is_empty() { found } else { meant };
    match (one, other) {
        ([], []) => !found.is_empty(),
        ([], [missing]) if missing.is_ascii_alphabetic() => !found.is_empty(),
        ([], [extra]) | ([extra], []) => {
            is_long || shorter.iter().filter(|&byte| byte == extra).count() > 0
        }
        ([_], [_]) => is_long || meant.len() == 2 && meant.iter().all(u8::is_ascii_alphabetic),
        ([a, b], [c, d]) => a == d && b == c,
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::is_near_miss;

    #[test]
    fn one_slip_of_the_fingers_is_near_and_another_word_is_not() {
        let near = |found: &str, meant: &str| is_near_miss(found.as_bytes(), meant.as_bytes());
        for found in ["whlie", "whle", "whiile", "whike", "While"] {
            assert!(near(found, "while"), "{found}");
        }
        assert!(near("=", "==") && near("==", "=") && near("fi", "if") && near("f", "if"));
        assert!(!near("wheel", "while") && !near("ifs", "if") && !near("+", "-") && !near("", "+"));
    }
}

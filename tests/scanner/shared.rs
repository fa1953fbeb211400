// Included by the tests and by the program that they generate.

/// A callback: the token ends with the next copy of its first byte.
pub fn mirror(matched: &[u8], rest: &[u8]) -> Option<usize> {
    rest.iter().position(|&byte| byte == matched[0]).map(|index| index + 1)
}

pub fn until_end(next: impl FnMut() -> Token) -> impl Iterator<Item = Token> {
    std::iter::repeat_with(next).take_while(|token| token.kind != Terminal::END)
}

/// Refuses every match at the scanner's offset but the last.
pub fn take_last(scanner: &mut Scanner<'_>) -> Option<Token> {
    let first = scanner.next_match(None);
    let last = std::iter::successors(first, |&last| scanner.next_match(Some(last))).last();
    scanner.take(last.unwrap())
}

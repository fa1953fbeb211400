//! The shortest stretch of tokens that is wrong in any context.

/// Where a short stretch that is no fragment starts, if it ends with the token `last`. `is_wrong` says
/// whether the one from a given start is none.
///
/// A stretch that holds a wrong one is wrong, so this gallops back and then bisects. The answer is
/// exact for up to `precision` tokens, and beyond that makes the stretch at most four times too long.
/// It is `None` if the stretch would start before `floor`.
pub fn shortest_wrong<E>(
    last: usize,
    floor: usize,
    precision: usize,
    mut is_wrong: impl FnMut(usize) -> Result<bool, E>,
) -> Result<Option<usize>, E> {
    let (mut fragment, mut length) = (last + 1, 2_usize);
    let mut wrong = loop {
        let start = (last + 1).saturating_sub(length).max(floor);
        if is_wrong(start)? {
            break start;
        } else if start == floor {
            return Ok(None);
        }
        (fragment, length) = (start, length.saturating_mul(4));
    };
    while wrong + 1 < fragment && last + 1 - fragment < precision {
        let middle = wrong.midpoint(fragment);
        *(if is_wrong(middle)? { &mut wrong } else { &mut fragment }) = middle;
    }
    Ok(Some(wrong))
}

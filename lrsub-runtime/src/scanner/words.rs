//! What generated scanners call to look at several bytes at once.

use super::Scanner;
pub use super::utf8::width_at;
use crate::base::Terminal;

const WORD: usize = size_of::<usize>();
const ONES: usize = usize::MAX / 0xff;
const HIGH_BITS: usize = ONES * 0x80;

/// The offset of the first byte from `offset` on that is in none of the ASCII `ranges`.
#[inline(always)]
pub fn pass_while<const N: usize>(text: &[u8], offset: usize, ranges: &[(u8, u8); N]) -> usize {
    pass::<N, true>(text, offset, ranges)
}

/// The offset of the first byte from `offset` on that is in one of the ASCII `ranges`, or not ASCII.
#[inline(always)]
pub fn pass_until<const N: usize>(text: &[u8], offset: usize, ranges: &[(u8, u8); N]) -> usize {
    pass::<N, false>(text, offset, ranges)
}

#[inline(always)]
fn pass<const N: usize, const INSIDE: bool>(
    text: &[u8],
    mut offset: usize,
    ranges: &[(u8, u8); N],
) -> usize {
    while let Some(bytes) =
        text.get(offset..offset.wrapping_add(WORD)).and_then(<[u8]>::first_chunk)
    {
        let stops = stops(usize::from_le_bytes(*bytes), ranges, INSIDE);
        if stops != 0 {
            return offset + stops.trailing_zeros() as usize / 8;
        }
        offset += WORD;
    }
    pass_last_bytes(text, offset, ranges, INSIDE)
}

/// [`pass`] where less than a word is left, which it pads with zeros.
#[cold]
#[inline(never)]
fn pass_last_bytes(text: &[u8], offset: usize, ranges: &[(u8, u8)], inside: bool) -> usize {
    let rest = text.get(offset..).unwrap_or_default();
    // A short fragment ends every few tokens, so its last word is worth reading whole.
    let word = match text.last_chunk() {
        Some(bytes) => usize::from_le_bytes(*bytes).unbounded_shr(8 * (WORD - rest.len()) as u32),
        None => key(rest) as usize,
    };
    offset + rest.len().min(stops(word, ranges, inside).trailing_zeros() as usize / 8)
}

/// Its lowest set bit is in the first byte of `word` that ends a run `inside` or outside `ranges`.
#[inline(always)]
fn stops(word: usize, ranges: &[(u8, u8)], inside: bool) -> usize {
    match *ranges {
        [(first, last)] if inside && first == last => word ^ (ONES * first as usize),
        [(first, last)] if inside => {
            let below = word.wrapping_sub(ONES * first as usize);
            (below | word.wrapping_add(ONES * (0x7f - last as usize))) & HIGH_BITS
        }
        _ if inside => (word | !within(word, ranges)) & HIGH_BITS,
        _ => (word | within(word, ranges)) & HIGH_BITS,
    }
}

/// Sets the high bit of each byte that is in `ranges`, and clears it in the others. A byte that is
/// not ASCII spoils itself and the bytes after it, but a run ends there anyway.
#[inline(always)]
fn within(word: usize, ranges: &[(u8, u8)]) -> usize {
    let (mut inside, mut index) = (0, 0);
    while index < ranges.len() {
        let (first, last) = ranges[index];
        let from_first = word.wrapping_add(ONES * (0x80 - first as usize));
        let past_last = word.wrapping_add(ONES * (0x7f - last as usize));
        inside |= from_first ^ past_last;
        index += 1;
    }
    inside
}

/// A perfect hash table of short keywords, which tells them from names without a branch.
pub struct Keywords<const SLOTS: usize> {
    /// Sends the keys to different slots.
    pub multiplier: u64,
    /// Each keyword's [`key`] and kind. The key of an empty slot is that of no name.
    pub slots: [(u64, u16); SLOTS],
}

/// The most bytes of a keyword in [`Keywords`].
pub const KEY_LENGTH: usize = 8;

/// The first [`KEY_LENGTH`] bytes of `word`, padded with zeros.
#[cold]
pub fn key(word: &[u8]) -> u64 {
    word.iter().take(KEY_LENGTH).rev().fold(0, |key, &byte| key << 8 | u64::from(byte))
}

/// The slot of `key` among `slots`, which is a power of two and at least 2.
#[inline(always)]
pub fn slot(key: u64, multiplier: u64, slots: usize) -> usize {
    (key.wrapping_mul(multiplier) >> (u64::BITS - slots.ilog2())) as usize
}

impl<const SLOTS: usize> Keywords<SLOTS> {
    /// The kind of the word at `start..end`, which is `name` unless it is a keyword.
    #[inline(always)]
    pub fn kind(&self, text: &[u8], start: usize, end: usize, name: Terminal) -> Terminal {
        let length = end - start;
        let key = match text[start..].first_chunk() {
            Some(bytes) => {
                u64::from_le_bytes(*bytes) & u64::MAX >> (8 * KEY_LENGTH.saturating_sub(length))
            }
            None => key(&text[start..end]),
        };
        let (known, kind) = self.slots[slot(key, self.multiplier, SLOTS)];
        let is_keyword = (known == key) & (length <= KEY_LENGTH);
        core::hint::select_unpredictable(is_keyword, Terminal(kind), name)
    }
}

impl Scanner<'_> {
    /// For generated code: the kind of `word`, by the tables. It is a keyword, or else a `name`, as is
    /// everything that gets to the state `name_state`. With `CONDITIONS`, a conditional keyword is
    /// [`Terminal::UNDECIDED`].
    #[inline]
    pub fn kind_of_word<const CONDITIONS: bool>(
        &self,
        word: &[u8],
        name_state: u16,
        name: Terminal,
    ) -> Terminal {
        let mut state = self.mode().start;
        for &byte in word {
            state = self.lexicon.next(state, byte);
            if state == name_state {
                return name;
            }
        }
        if CONDITIONS && self.lexicon.is_undecided(state) {
            return Terminal::UNDECIDED;
        }
        self.lexicon.outcome(state).terminal.unwrap_or(name)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_ends_where_a_loop_over_bytes_ends_it_however_near_the_end_of_the_text() {
        let ranges = [(0, 0), (b'a', b'z')];
        for (filler, inside) in [(b'a', true), (b'-', false)] {
            for odd in [0, b'-', b'z', 0x7f, 0x80, 0xff] {
                for (length, place) in (1..20).flat_map(|n| (0..n).map(move |place| (n, place))) {
                    let mut bytes = [filler; 20];
                    bytes[place] = odd;
                    let text = &bytes[..length];
                    let stays = odd.is_ascii() && matches!(odd, 0 | b'z') == inside;
                    let pass = if inside { pass_while } else { pass_until };
                    for offset in 0..=length {
                        let end = if stays || place < offset { length } else { place };
                        assert_eq!(pass(text, offset, &ranges), end, "{text:?} from {offset}");
                    }
                }
            }
        }
    }
}

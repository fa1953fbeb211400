//! Turns files as editors save them into UTF-8.

pub const BYTE_ORDER_MARK: &str = "\u{feff}";

/// A wide encoding: how many bytes a unit has, and in which order.
#[derive(Clone, Copy)]
struct WideEncoding {
    width: usize,
    little_endian: bool,
}

impl WideEncoding {
    /// The encoding that a byte-order mark announces.
    fn marked(bytes: &[u8]) -> Option<Self> {
        let (width, little_endian) = match bytes {
            [0xff, 0xfe, 0, 0, ..] => (4, true),
            [0, 0, 0xfe, 0xff, ..] => (4, false),
            [0xff, 0xfe, ..] => (2, true),
            [0xfe, 0xff, ..] => (2, false),
            _ => return None,
        };
        Some(Self { width, little_endian })
    }

    /// UTF-16 without a mark shows by the zero half of its ASCII characters.
    fn guessed(bytes: &[u8]) -> Option<Self> {
        let is_half = |high: usize| {
            let ascii = bytes.chunks_exact(2).filter(|unit| unit[high] == 0 && unit[1 - high] != 0);
            bytes.len().is_multiple_of(2) && ascii.count() * 4 > bytes.len()
        };
        [1, 0]
            .into_iter()
            .find(|&high| is_half(high))
            .map(|high| Self { width: 2, little_endian: high == 1 })
    }

    /// What does not decode becomes U+FFFD, so that an error can point at it.
    fn decode(self, bytes: &[u8]) -> String {
        const REPLACEMENT: char = char::REPLACEMENT_CHARACTER;
        let push = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
        let units = bytes.chunks(self.width).map(|unit| match self.little_endian {
            _ if unit.len() < self.width => REPLACEMENT.into(),
            true => unit.iter().rev().fold(0, push),
            false => unit.iter().fold(0, push),
        });
        let text: String = if self.width == 2 {
            char::decode_utf16(units.map(|unit| unit as u16))
                .map(|c| c.unwrap_or(REPLACEMENT))
                .collect()
        } else {
            units.map(|unit| char::from_u32(unit).unwrap_or(REPLACEMENT)).collect()
        };
        without_mark(text)
    }
}

/// Decodes what can only be text: a grammar, or terminal names. Stray bytes are read as Latin-1.
pub fn text(bytes: &[u8]) -> String {
    let text = characters(bytes);
    if has_only_returns(text.as_bytes()) { text.replace('\r', "\n") } else { text }
}

/// Whether a file of lines is in the old Macintosh format, where a CR takes the place of every LF.
pub fn has_only_returns(bytes: &[u8]) -> bool {
    bytes.contains(&b'\r') && !bytes.contains(&b'\n')
}

fn characters(bytes: &[u8]) -> String {
    if let Some(wide) = WideEncoding::marked(bytes).or_else(|| WideEncoding::guessed(bytes)) {
        return wide.decode(bytes);
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(char::from));
    }
    without_mark(text)
}

/// Decodes input for a scanner, which may match any bytes. So only a mark is believed.
pub fn scanner_input(bytes: Vec<u8>) -> Vec<u8> {
    match WideEncoding::marked(&bytes) {
        Some(wide) => wide.decode(&bytes).into_bytes(),
        None => bytes,
    }
}

/// Whether `bytes` seem to be UTF-16 that [`scanner_input`] had no mark to go by.
pub fn looks_like_utf16(bytes: &[u8]) -> bool {
    WideEncoding::guessed(bytes).is_some()
}

fn without_mark(mut text: String) -> String {
    if text.starts_with(BYTE_ORDER_MARK) {
        text.remove(0);
    }
    text
}

//! Recursive descent over bytes, with no tokens. It has no limit on depth and says nothing about errors.

use super::tree::Value;

const ONES: u64 = u64::MAX / 0xff;

pub fn parse(text: &str) -> Option<Value<'_>> {
    let mut reader = Reader { text, at: 0 };
    let value = reader.value()?;
    reader.peek().is_none().then_some(value)
}

struct Reader<'input> {
    text: &'input str,
    at: usize,
}

impl<'input> Reader<'input> {
    /// Inlined, so that only arrays and objects cost a call.
    #[inline(always)]
    fn value(&mut self) -> Option<Value<'input>> {
        match self.peek()? {
            b'"' => self.string().map(Value::String),
            b'[' => self.list(b']', Self::value).map(Value::Array),
            b'{' => self.list(b'}', Self::member).map(Value::Object),
            b'n' => self.word("null").then_some(Value::Null),
            b't' => self.word("true").then_some(Value::Bool(true)),
            b'f' => self.word("false").then_some(Value::Bool(false)),
            _ => self.number().map(Value::Number),
        }
    }

    #[inline(always)]
    fn member(&mut self) -> Option<(&'input str, Value<'input>)> {
        self.peek().filter(|&byte| byte == b'"')?;
        let key = self.string()?;
        self.peek().filter(|&byte| byte == b':')?;
        self.at += 1;
        Some((key, self.value()?))
    }

    fn list<T>(&mut self, closer: u8, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        self.at += 1;
        if self.peek()? == closer {
            self.at += 1;
            return Some(Vec::new());
        }
        let mut items = Vec::with_capacity(4);
        loop {
            items.push(item(self)?);
            let byte = self.peek()?;
            self.at += 1;
            if byte != b',' {
                return (byte == closer).then_some(items);
            }
        }
    }

    #[inline(always)]
    fn string(&mut self) -> Option<&'input str> {
        let start = self.at;
        self.at += 1;
        loop {
            let below = |word: u64, byte: u64| word.wrapping_sub(ONES * byte) & !word;
            let equal = |word: u64, byte: u8| below(word ^ (ONES * u64::from(byte)), 1);
            self.pass(|word| {
                (below(word, 32) | equal(word, b'"') | equal(word, b'\\')) & ONES << 7
            });
            self.at += match self.text.as_bytes()[self.at..] {
                [b'"', ..] => break,
                [b'\\', b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't', ..] => 2,
                [b'\\', b'u', a, b, c, d, ..] if [a, b, c, d].iter().all(u8::is_ascii_hexdigit) => {
                    6
                }
                [] | [b'\\' | ..32, ..] => return None,
                _ => 1,
            };
        }
        self.at += 1;
        self.text.get(start..self.at)
    }

    #[inline(always)]
    fn number(&mut self) -> Option<f64> {
        let start = self.at;
        self.word("-");
        if !self.word("0") {
            self.digits()?;
        }
        if self.word(".") {
            self.digits()?;
        }
        if let Some(b'e' | b'E') = self.byte() {
            self.at += 1;
            _ = self.word("+") || self.word("-");
            self.digits()?;
        }
        self.text.get(start..self.at)?.parse().ok()
    }

    #[inline(always)]
    fn digits(&mut self) -> Option<()> {
        let start = self.at;
        self.pass(|word| {
            let values = word ^ (ONES * u64::from(b'0'));
            (values | values.wrapping_add(ONES * 0x76)) & ONES << 7
        });
        while self.byte().is_some_and(|byte| byte.is_ascii_digit()) {
            self.at += 1;
        }
        (self.at > start).then_some(())
    }

    /// Takes `word`, if it comes next.
    #[inline(always)]
    fn word(&mut self, word: &str) -> bool {
        let is_next = self.text.as_bytes()[self.at..].starts_with(word.as_bytes());
        self.at += if is_next { word.len() } else { 0 };
        is_next
    }

    /// The next byte that is not white space.
    #[inline(always)]
    fn peek(&mut self) -> Option<u8> {
        loop {
            match self.byte()? {
                b' ' | b'\t' | b'\r' | b'\n' => self.at += 1,
                byte => return Some(byte),
            }
            self.pass(|word| word ^ (ONES * u64::from(b' ')));
        }
    }

    #[inline(always)]
    fn byte(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    /// Reads eight bytes at a time, up to the first that `stops` marks or the last few of the text.
    #[inline(always)]
    fn pass(&mut self, stops: impl Fn(u64) -> u64) {
        while let Some(&bytes) = self.text.as_bytes()[self.at..].first_chunk() {
            match stops(u64::from_le_bytes(bytes)) {
                0 => self.at += 8,
                marks => return self.at += marks.trailing_zeros() as usize / 8,
            }
        }
    }
}

//! The tokens of RON: space, comments, words, numbers and strings.

use super::{Fault, Name};
use crate::source::Span;

pub(super) struct Scanner<'a> {
    pub text: &'a str,
    pub at: usize,
}

impl<'a> Scanner<'a> {
    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    /// The span of the next character.
    pub fn here(&self) -> Span {
        self.at..self.at + self.peek().map_or(0, char::len_utf8)
    }

    pub fn eat(&mut self, token: &str) -> bool {
        let found = self.rest().starts_with(token);
        self.at += if found { token.len() } else { 0 };
        found
    }

    fn eat_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let len = rest.find(|c| !test(c)).unwrap_or(rest.len());
        self.at += len;
        &rest[..len]
    }

    pub fn skip_space(&mut self) -> Result<(), Fault> {
        loop {
            // Text pasted from a page brings non-breaking and zero-width spaces with it.
            self.eat_while(|c| c.is_whitespace() || "\u{200b}\u{200e}\u{200f}\u{feff}".contains(c));
            if self.eat("//") {
                self.eat_while(|c| c != '\n');
            } else if self.rest().starts_with("/*") {
                self.skip_block_comment()?;
            } else {
                return Ok(());
            }
        }
    }

    fn skip_block_comment(&mut self) -> Result<(), Fault> {
        let (opening, mut depth) = (self.at..self.at + 2, 0_usize);
        while self.peek().is_some() {
            if self.eat("/*") {
                depth += 1;
            } else if self.eat("*/") {
                depth -= 1;
                if depth == 0 {
                    return Ok(());
                }
            } else {
                self.at = self.here().end;
            }
        }
        Err(Fault::new(&opening, "this comment is never closed").help("end it with `*/`"))
    }

    /// Skips lines such as `#![enable(implicit_some)]`: graphs behave the same without them.
    pub fn skip_attributes(&mut self) -> Result<(), Fault> {
        self.skip_space()?;
        while self.rest().starts_with("#!") {
            let opening = self.here();
            self.eat_while(|c| c != ']');
            if !self.eat("]") {
                return Err(Fault::new(&opening, "this attribute is never closed with `]`"));
            }
            self.skip_space()?;
        }
        Ok(())
    }

    pub fn word(&mut self) -> Option<Name> {
        let start = self.at;
        self.peek().filter(|&c| c == '_' || unicode_ident::is_xid_start(c))?;
        self.eat("r#");
        let text = self.eat_while(unicode_ident::is_xid_continue).to_owned();
        Some(Name { span: start..self.at, text })
    }

    pub fn number(&mut self) -> Result<f64, Fault> {
        let start = self.at;
        let sign = if self.eat("-") { -1.0 } else { 1.0 };
        self.eat("+");
        let digits_start = self.at;
        let part = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '.';
        if self.eat_while(part).ends_with(['e', 'E']) && (self.eat("-") || self.eat("+")) {
            self.eat_while(part);
        }
        let span = start..self.at;
        let written = &self.text[span.clone()];
        match unsigned_number(&self.text[digits_start..self.at].replace('_', "")) {
            Some(number) if number.is_finite() => Ok(sign * number),
            Some(_) => Err(Fault::new(&span, format!("`{written}` is too large"))),
            None => Err(Fault::new(&span, format!("`{written}` is not a number"))
                .help("numbers look like 4, 0.25 or 1e-3, and have no unit")),
        }
    }

    pub fn at_string(&self) -> bool {
        let rest = self.rest();
        rest.strip_prefix('r').map_or(rest, |raw| raw.trim_start_matches('#')).starts_with('"')
    }

    pub fn string(&mut self) -> Result<String, Fault> {
        let mut value = String::new();
        self.string_characters(|c, _| value.push(c))?;
        Ok(value)
    }

    /// Reads a string, giving each of its characters with the place it was written at.
    fn string_characters(&mut self, mut emit: impl FnMut(char, usize)) -> Result<(), Fault> {
        let opening = self.here();
        let raw = self.eat("r");
        let closing = format!("\"{}", self.eat_while(|c| c == '#'));
        self.eat("\"");
        while !self.eat(&closing) {
            let span = self.here();
            let Some(c) = self.peek() else {
                return Err(Fault::new(&opening, "this string is never closed")
                    .help(format!("end it with `{closing}`")));
            };
            if c == char::REPLACEMENT_CHARACTER {
                return Err(not_unicode(&span));
            }
            self.at = span.end;
            emit(if c == '\\' && !raw { self.escape() } else { c }, span.start);
        }
        Ok(())
    }

    /// What follows a backslash. If that is no escape, the backslash stands, as in a Windows path.
    fn escape(&mut self) -> char {
        const SIMPLE: [(&str, char); 7] = [
            ("\\", '\\'),
            ("\"", '"'),
            ("'", '\''),
            ("n", '\n'),
            ("r", '\r'),
            ("t", '\t'),
            ("0", '\0'),
        ];
        if let Some(&(_, c)) = SIMPLE.iter().find(|(letter, _)| self.eat(letter)) {
            return c;
        }
        let start = self.at;
        let code = |digits| u32::from_str_radix(digits, 16).ok().and_then(char::from_u32);
        if self.eat("u{")
            && let Some(c) = code(self.eat_while(|c| c.is_ascii_hexdigit()))
            && self.eat("}")
        {
            return c;
        }
        self.at = start;
        '\\'
    }
}

pub(super) fn not_unicode(span: &Span) -> Fault {
    Fault::new(span, "this character is not UTF-8").help("save the file as UTF-8")
}

fn unsigned_number(digits: &str) -> Option<f64> {
    const TYPES: [&str; 10] = ["f32", "f64", "u8", "u16", "u32", "u64", "i8", "i16", "i32", "i64"];
    for (prefix, radix) in [("0x", 16), ("0o", 8), ("0b", 2)] {
        if let Some(digits) = digits.strip_prefix(prefix) {
            return u64::from_str_radix(digits, radix).ok().map(|number| number as f64);
        }
    }
    let digits = TYPES.iter().find_map(|suffix| digits.strip_suffix(suffix)).unwrap_or(digits);
    digits.starts_with(|c: char| c.is_ascii_digit() || c == '.').then(|| digits.parse().ok())?
}

/// Where the bytes `inner` of a string's value stand in the source, escapes allowed for. Gives
/// the whole `literal` if its value is not `value`, as when that came from a parameter.
pub(crate) fn span_in_string(text: &str, literal: &Span, value: &str, inner: &Span) -> Span {
    let mut scanner = Scanner { text, at: literal.start };
    let (mut read, mut places) = (String::new(), Vec::new());
    let is_string = scanner.at_string()
        && (scanner.string_characters(|c, place| {
            read.push(c);
            places.resize(read.len(), place);
        }))
        .is_ok();
    if !is_string || read != value {
        return literal.clone();
    }
    let closing = text[..scanner.at].trim_end_matches('#').len() - 1;
    let place = |offset: usize| places.get(offset).copied().unwrap_or(closing);
    place(inner.start)..place(inner.end)
}

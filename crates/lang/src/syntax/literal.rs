//! What the text of a number or a string stands for.

use crate::fault::Fault;
use crate::source::Span;

pub(super) fn number(text: &str, span: &Span) -> Result<f64, Fault> {
    let written = &text[span.clone()];
    let (sign, digits) = written.strip_prefix('-').map_or((1.0, written), |rest| (-1.0, rest));
    match unsigned_number(&digits.strip_prefix('+').unwrap_or(digits).replace('_', "")) {
        Some(number) if number.is_finite() => Ok(sign * number),
        Some(_) => Err(Fault::new(span, format!("`{written}` is too large"))),
        None => Err(Fault::new(span, format!("`{written}` is not a number"))
            .help("numbers look like 4, 0.25 or 1e-3, and have no unit")),
    }
}

fn unsigned_number(digits: &str) -> Option<f64> {
    const TYPES: [&str; 12] =
        ["f32", "f64", "u8", "u16", "u32", "u64", "u128", "i8", "i16", "i32", "i64", "i128"];
    let without = |types: &[&str]| {
        types.iter().find_map(|suffix| digits.strip_suffix(suffix)).unwrap_or(digits)
    };
    for (prefix, radix) in [("0x", 16), ("0o", 8), ("0b", 2)] {
        // `f32` is three hexadecimal digits.
        if let Some(digits) = without(&TYPES[2..]).strip_prefix(prefix) {
            return u128::from_str_radix(digits, radix).ok().map(|number| number as f64);
        }
    }
    let digits = without(&TYPES);
    digits.starts_with(|c: char| c.is_ascii_digit() || c == '.').then(|| digits.parse().ok())?
}

/// The value of a string or a character that is closed as it should be.
pub(super) fn string(literal: &str) -> String {
    let mut value = String::new();
    characters(literal, |c, _| value.push(c));
    value
}

/// Gives each character with the place that it is written at, and returns that of the closing quote.
fn characters(literal: &str, mut emit: impl FnMut(char, usize)) -> usize {
    let is_raw = literal.starts_with('r');
    let mut at = if is_raw { literal.find('"').unwrap_or(0) + 1 } else { 1 };
    let end = literal.trim_end_matches('#').len() - 1;
    let hexadecimal = literal.contains("\\x") && !is_windows_path(&literal[at..end]);
    while let Some(c) = literal[at..end].chars().next() {
        let escaped = (c == '\\' && !is_raw).then(|| escape(&literal[at..end], hexadecimal));
        // A backslash that starts no escape stands, as in a Windows path.
        let (c, length) = escaped.flatten().unwrap_or((c, c.len_utf8()));
        emit(c, at);
        at += length;
    }
    end
}

/// The character and the length of the escape that `text` starts with.
fn escape(text: &str, hexadecimal: bool) -> Option<(char, usize)> {
    let code = |digits: &str| {
        let is_plain = digits.bytes().all(|digit| digit.is_ascii_hexdigit());
        char::from_u32(u32::from_str_radix(digits, 16).ok().filter(|_| is_plain)?)
    };
    match *text.as_bytes().get(1)? {
        c @ (b'\\' | b'"' | b'\'') => Some((c.into(), 2)),
        b'n' => Some(('\n', 2)),
        b'r' => Some(('\r', 2)),
        b't' => Some(('\t', 2)),
        b'0' => Some(('\0', 2)),
        b'x' if hexadecimal => Some((code(text.get(2..4)?).filter(char::is_ascii)?, 4)),
        b'u' => {
            let rest = text.strip_prefix("\\u{")?;
            let (digits, after) = rest.split_at(rest.find(|c: char| !c.is_ascii_hexdigit())?);
            Some((code(digits).filter(|_| after.starts_with('}'))?, digits.len() + 4))
        }
        _ => None,
    }
}

/// Whether `\x64` is a folder here: the string ends as a file's name does, or holds a backslash
/// that RON would refuse.
fn is_windows_path(written: &str) -> bool {
    let is_extension =
        |end: &str| (3..=5).contains(&end.len()) && end.bytes().all(|c| c.is_ascii_alphanumeric());
    let mut rest = written;
    while let Some(backslash) = rest.find('\\') {
        let Some((_, length)) = escape(&rest[backslash..], true) else { return true };
        rest = &rest[backslash + length..];
    }
    written.rsplit_once('.').is_some_and(|(_, end)| is_extension(end))
}

/// Where each byte of a string's value stands in the source, and then its end. `None` unless
/// `literal` is a string with that value.
pub(crate) fn places_in_string(text: &str, literal: &Span, value: &str) -> Option<Vec<usize>> {
    let written = text.get(literal.clone()).filter(|written| super::lexer::is_string(written))?;
    let (mut read, mut places) = (String::new(), Vec::new());
    let end = characters(written, |c, place| {
        read.push(c);
        places.resize(read.len(), literal.start + place);
    });
    places.push(literal.start + end);
    (read == value).then_some(places)
}

/// Where the bytes `inner` of a string's value stand in the source, escapes allowed for. Gives
/// the whole `literal` if its value is not `value`, as when that came from a parameter.
pub(crate) fn span_in_string(text: &str, literal: &Span, value: &str, inner: &Span) -> Span {
    let Some(places) = places_in_string(text, literal, value) else { return literal.clone() };
    let place = |offset: usize| places[offset.min(value.len())];
    place(inner.start)..place(inner.end)
}

//! Text to tokens that cover every byte of it.
//!
//! A string may span lines, so one lost quote would turn the rest of a file inside out. The lexer
//! notices that by a quote with something stuck to its outer side, which no sound text has.

use unicode_ident::{is_xid_continue, is_xid_start};

use super::{Bracket, Token, TokenKind};
use crate::Diagnostics;

/// What word processors and other languages put round a string.
pub(super) const OTHER_QUOTES: [char; 9] = ['“', '”', '„', '‘', '’', '«', '»', '\'', '`'];

pub(super) fn tokens(text: &str) -> Vec<Token> {
    let mut lexer = Lexer { text, tokens: Vec::new(), last: None, repairs: 0 };
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        let (kind, length, start) = match lexer.unopened_string(at) {
            Some(start) => (TokenKind::Misquoted, at + 1 - start, start),
            None => {
                let (kind, length) = lexer.token(&text[at..], first);
                (kind, length, at)
            }
        };
        at = start + length;
        lexer.repairs += usize::from(kind == TokenKind::Misquoted);
        lexer.last = if kind.is_trivia() { lexer.last } else { Some(kind) };
        lexer.tokens.push(Token { kind, span: start..at });
    }
    lexer.tokens
}

struct Lexer<'a> {
    text: &'a str,
    tokens: Vec<Token>,
    /// Of the last token that is no space or comment.
    last: Option<TokenKind>,
    /// Each may search the rest of the text, so they stop when the errors do.
    repairs: usize,
}

impl Lexer<'_> {
    fn token(&self, rest: &str, first: char) -> (TokenKind, usize) {
        use TokenKind::*;
        let line = || run(rest, |c| c != '\n');
        match first {
            '(' => (Open(Bracket::Round), 1),
            '[' => (Open(Bracket::Square), 1),
            '{' => (Open(Bracket::Curly), 1),
            ')' => (Close(Bracket::Round), 1),
            ']' => (Close(Bracket::Square), 1),
            '}' => (Close(Bracket::Curly), 1),
            ',' => (Comma, 1),
            ':' => (Colon, 1),
            _ if is_space(first) => (Space, run(rest, is_space)),
            '/' if rest.starts_with("//") => (Comment, rest[..line()].trim_end_matches('\r').len()),
            '/' if rest.starts_with("/*") => {
                block_comment(rest).map_or((Unclosed, rest.len()), |length| (Comment, length))
            }
            '#' if rest.starts_with("#!") && self.last.is_none() => {
                rest.find(']').map_or((Unclosed, line()), |end| (Attribute, end + 1))
            }
            // Another language's comment.
            '#' if rest[1..].starts_with([' ', '#']) => (Stray, line()),
            '#' | '$' => (Stray, 1 + run(&rest[1..], is_xid_continue)),
            '0'..='9' | '-' | '+' | '.' => (Number, number(rest)),
            _ if opening_quote(rest).is_some() => self.string(rest),
            'r' if rest.starts_with("r#") => {
                (Word, 2 + run(&rest[2..], |c| is_xid_continue(c) || ".+-".contains(c)))
            }
            _ if first == '_' || is_xid_start(first) => (Word, run(rest, is_xid_continue)),
            _ if OTHER_QUOTES.contains(&first) && self.repairs < Diagnostics::MOST => {
                character(rest).map_or_else(|| misquoted(rest, first), |length| (String, length))
            }
            _ => character(rest).map_or((Stray, first.len_utf8()), |length| (String, length)),
        }
    }

    fn string(&self, rest: &str) -> (TokenKind, usize) {
        let may_repair = self.repairs < Diagnostics::MOST;
        let is_sound = |&length: &usize| !may_repair || may_follow_string(&rest[length..]);
        if let Some(length) = closed_string(rest).filter(is_sound) {
            return (TokenKind::String, length);
        }
        let opening = opening_quote(rest).unwrap_or(1);
        let is_key = self.last != Some(TokenKind::Colon);
        let length = opening + likely_end(&rest[opening..], is_key);
        match closed_string(rest) {
            // Nothing in it looks like an end, so it is what follows that is wrong.
            Some(closed) if closed <= length => (TokenKind::String, closed),
            _ => (TokenKind::Misquoted, if may_repair { length } else { rest.len() }),
        }
    }

    /// If the quote at `at` closes a string that none opened, takes back the tokens of that string
    /// and gives its start.
    fn unopened_string(&mut self, at: usize) -> Option<usize> {
        use TokenKind::*;
        let after = self.text[at..].strip_prefix('"')?;
        let is_stuck = matches!(self.tokens.last()?.kind, Word | Number | Stray | Close(_));
        if !is_stuck || !after.starts_with([',', ':', ')', ']', '}', '\r', '\n']) {
            return None;
        }
        let (mut start, mut depth) = (at, 0);
        while let Some(Token { kind, span }) = self.tokens.last() {
            let is_spaced = self.text[span.end..].starts_with(is_space);
            match kind {
                Close(_) => depth += 1,
                Open(_) if depth > 0 => depth -= 1,
                Comma if depth > 0 => {}
                Colon if !is_spaced => {}
                Word | Number | Stray => {}
                Space if !self.text[span.clone()].contains('\n') => {}
                _ => break,
            }
            start = span.start;
            self.tokens.pop();
        }
        let space = run(&self.text[start..], is_space);
        self.tokens.extend((space > 0).then(|| Token { kind: Space, span: start..start + space }));
        Some(start + space)
    }
}

/// The length of the start of `text` whose characters pass the test.
fn run(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|c| !test(c)).unwrap_or(text.len())
}

/// Text pasted from a page brings non-breaking and zero-width spaces with it.
fn is_space(c: char) -> bool {
    c.is_whitespace() || "\u{200b}\u{200e}\u{200f}\u{feff}".contains(c)
}

fn block_comment(text: &str) -> Option<usize> {
    let (mut at, mut depth) = (0, 0_usize);
    loop {
        match text.as_bytes().get(at..at + 2)? {
            b"/*" => (at, depth) = (at + 2, depth + 1),
            b"*/" if depth == 1 => return Some(at + 2),
            b"*/" => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
    }
}

fn number(text: &str) -> usize {
    let part = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '.';
    let mut at = usize::from(text.starts_with('-'));
    at += usize::from(text[at..].starts_with('+'));
    at += run(&text[at..], part);
    if text[..at].ends_with(['e', 'E']) && text[at..].starts_with(['-', '+']) {
        at += 1 + run(&text[at + 1..], part);
    }
    at
}

/// The length of the `"` or `r#"` that `text` starts with.
fn opening_quote(text: &str) -> Option<usize> {
    let rest = text.strip_prefix('r').map_or(text, |raw| raw.trim_start_matches('#'));
    rest.starts_with('"').then(|| text.len() - rest.len() + 1)
}

fn closed_string(text: &str) -> Option<usize> {
    let mut at = opening_quote(text)?;
    if at > 1 {
        let closing = format!("\"{}", &text[1..at - 1]);
        return Some(at + text[at..].find(&closing)? + closing.len());
    }
    loop {
        match text.as_bytes().get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

/// The length of a `char` as `ron` writes one.
fn character(text: &str) -> Option<usize> {
    let rest = text.strip_prefix('\'')?;
    let length = match rest.chars().next()? {
        '\\' if rest[1..].starts_with(['\\', '\'']) => 2,
        '\\' | '\'' => return None,
        c => c.len_utf8(),
    };
    rest[length..].starts_with('\'').then_some(length + 2)
}

pub(super) fn is_string(text: &str) -> bool {
    closed_string(text).or_else(|| character(text)) == Some(text.len())
}

fn may_follow_string(rest: &str) -> bool {
    let is_comment = rest.starts_with("//") || rest.starts_with("/*");
    is_comment || rest.chars().next().is_none_or(|c| is_space(c) || ",:)]};=".contains(c))
}

/// A string between the wrong quotes, or else one such quote astray.
fn misquoted(text: &str, first: char) -> (TokenKind, usize) {
    let opening = first.len_utf8();
    let ends = |&(_, c): &(usize, char)| OTHER_QUOTES.contains(&c) || c == '"' || c == '\n';
    match text.char_indices().skip(1).find(ends) {
        Some((at, c)) if c != '\n' && may_follow_string(&text[at + c.len_utf8()..]) => {
            (TokenKind::Misquoted, at + c.len_utf8())
        }
        _ => (TokenKind::Stray, opening),
    }
}

/// Where a string that lost its closing quote was meant to end.
fn likely_end(text: &str, is_key: bool) -> usize {
    let starts_item = |rest: &str| {
        let rest = rest.trim_start_matches([' ', '\t']);
        rest.starts_with(['"', '\r', '\n', '/'])
            || rest[run(rest, is_xid_continue)..].starts_with(':')
    };
    let mut depth = 0_usize;
    let ends = |&(at, c): &(usize, char)| {
        match c {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' if depth > 0 => depth -= 1,
            ')' | ']' | '}' | '\r' | '\n' => return true,
            ':' => return is_key,
            ',' => return depth == 0 && starts_item(&text[at + 1..]),
            _ => {}
        }
        false
    };
    text.char_indices().find(ends).map_or(text.len(), |(at, _)| at)
}

//! The grammar of RON. After a mistake it goes on with what was most likely meant.

use super::brackets::{self, Open, Style};
use super::cursor::{Cursor, not_unicode};
use super::{Bracket, BranchKind, Name, Shape, Syntax, TokenKind, Tree, literal};
use crate::fault::Fault;

pub(super) fn parse(text: &str, nesting: usize, is_node: &dyn Fn(&str) -> bool) -> Tree {
    let cursor = Cursor::new(text);
    let surplus = brackets::surplus(cursor.kinds());
    let open = Vec::new();
    let mut parser =
        Parser { cursor, open, surplus, nesting, is_node, item_start: 0, has_left_group: false };
    if parser.cursor.kind(0).is_none() {
        parser.cursor.report(
            Fault::new(&(0..0), "there is nothing to read: the text is empty")
                .help("the smallest graph is one node, such as `Perlin(scale: 8)`"),
        );
    }
    parser.skip_strays("a value");
    let root = parser.value();
    parser.cursor.eat(TokenKind::Comma);
    if parser.cursor.kind(0).is_some() {
        parser.cursor.unexpected("the end of the text");
        parser.cursor.damage.doubt(root.span.start..root.span.start);
        parser.cursor.skip(usize::MAX);
    }
    parser.cursor.finish(root)
}

pub(super) struct Parser<'a> {
    pub cursor: Cursor<'a>,
    pub open: Vec<Open>,
    /// For each sort of bracket, how many more open than close, repairs included.
    pub surplus: [isize; 3],
    nesting: usize,
    is_node: &'a dyn Fn(&str) -> bool,
    /// Where the last entry of a map starts.
    pub item_start: usize,
    /// Whether a group has just ended without its bracket, so that it has taken the comma.
    pub has_left_group: bool,
}

impl Parser<'_> {
    pub(super) fn value(&mut self) -> Syntax {
        use TokenKind::*;
        let start = self.cursor.span(0).start;
        let shape = match self.cursor.kind(0) {
            Some(Word) if self.has_group() => return self.named_group(),
            Some(Open(bracket)) => {
                let branch = self.cursor.open(BranchKind::Group);
                let shape = self.unnamed_group(bracket);
                self.cursor.close(branch);
                shape
            }
            _ => return self.plain_value(),
        };
        Syntax { span: start..self.cursor.end(), shape }
    }

    fn plain_value(&mut self) -> Syntax {
        let span = self.cursor.span(0);
        let shape = match self.cursor.kind(0) {
            Some(TokenKind::String | TokenKind::Misquoted) => {
                Shape::Text(self.name("a value").text)
            }
            Some(TokenKind::Word) => {
                let word = self.name("a value").text;
                word.parse().map_or(Shape::Word(word), Shape::Bool)
            }
            Some(TokenKind::Number) => match literal::number(self.cursor.text, &span) {
                Ok(number) => {
                    self.cursor.take();
                    Shape::Number(number)
                }
                Err(fault) => {
                    self.cursor.report(fault);
                    return Syntax { span: self.cursor.skip(1), shape: Shape::Broken };
                }
            },
            _ => {
                self.expected("a value");
                return Syntax { span: self.skip_item(), shape: Shape::Broken };
            }
        };
        Syntax { span, shape }
    }

    /// Reports the next token. At the end of the text it is the open bracket that gets the blame.
    pub(super) fn expected(&mut self, what: &str) {
        match self.open.last().filter(|_| self.cursor.kind(0).is_none()) {
            Some(open) => {
                self.cursor.report(Fault::new(&open.span, "this bracket is never closed"))
            }
            None => self.cursor.unexpected(what),
        }
    }

    /// Takes a word or a string.
    pub(super) fn name(&mut self, expected: &str) -> Name {
        let (span, written) = (self.cursor.span(0), self.cursor.written(0));
        let text = match self.cursor.kind(0) {
            Some(TokenKind::Misquoted) => {
                return Name { span, text: self.cursor.misquoted(expected).to_owned() };
            }
            Some(TokenKind::String) => literal::string(written),
            _ => written.strip_prefix("r#").unwrap_or(written).to_owned(),
        };
        if let Some((at, bad)) = written.match_indices(char::REPLACEMENT_CHARACTER).next() {
            self.cursor.report(not_unicode(&(span.start + at..span.start + at + bad.len())));
            self.cursor.damage.lose(self.cursor.text, span.clone());
        }
        self.cursor.take();
        Name { span, text }
    }

    /// Passes over characters that have no place in RON, and tells whether there were any.
    pub(super) fn skip_strays(&mut self, expected: &str) -> bool {
        let is_stray = |kind| matches!(kind, Some(TokenKind::Stray | TokenKind::Unclosed));
        let count = (0..).take_while(|&ahead| is_stray(self.cursor.kind(ahead))).count();
        if count > 0 {
            self.cursor.unexpected(expected);
            self.cursor.skip(count);
        }
        count > 0
    }

    /// The style of the item that starts at the token `ahead`, if it is a name and a colon.
    pub(super) fn key_style(&self, ahead: usize) -> Option<Style> {
        let style = match self.cursor.kind(ahead)? {
            TokenKind::Word => Style::Fields,
            TokenKind::String | TokenKind::Misquoted => Style::Entries,
            _ => return None,
        };
        matches!(self.cursor.written(ahead + 1), ":" | "=").then_some(style)
    }

    pub(super) fn starts_value(&self, ahead: usize) -> bool {
        use TokenKind::*;
        matches!(self.cursor.kind(ahead), Some(Word | Number | String | Misquoted | Open(_)))
    }

    /// Whether a field starts at the token `ahead`, though it may lack its colon.
    pub(super) fn starts_field(&self, ahead: usize) -> bool {
        let word = self.cursor.written(ahead);
        let lacks_colon = self.cursor.kind(ahead) == Some(TokenKind::Word)
            && word.starts_with(char::is_lowercase)
            && word.parse::<bool>().is_err()
            && self.starts_value(ahead + 1)
            && self.cursor.span(ahead).end < self.cursor.span(ahead + 1).start
            && self.cursor.written(ahead + 1) != "(";
        lacks_colon || self.key_style(ahead) == Some(Style::Fields)
    }

    /// Whether brackets follow the word that is next, or were meant to.
    fn has_group(&self) -> bool {
        let is_on_line = self.cursor.mark(1).is_some_and(|next| !next.starts_line);
        match self.cursor.kind(1) {
            Some(TokenKind::Open(Bracket::Round)) => true,
            Some(TokenKind::Open(_)) => is_on_line && self.starts_field(2),
            _ => {
                let is_in_map = self.open.last().is_some_and(|it| it.style == Style::Entries);
                let is_lacking = self.lacks_opener(Bracket::Round) || (is_in_map && is_on_line);
                is_lacking && self.starts_field(1)
            }
        }
    }

    fn unnamed_group(&mut self, bracket: Bracket) -> Shape {
        let start = self.cursor.span(0).start;
        // `["a": 1]` or `{1, 2]` has the wrong opening bracket, where `{a: 1}` only lacks quotes.
        let is_astray = self.surplus[bracket as usize] > 0;
        let style = match (bracket, self.key_style(1)) {
            (Bracket::Curly, None) if is_astray && self.lacks_opener(Bracket::Square) => {
                Style::Values
            }
            (Bracket::Curly, _) | (_, Some(Style::Entries)) => Style::Entries,
            _ if self.starts_field(1) => Style::Fields,
            _ => Style::Values,
        };
        self.group(start, style)
    }

    fn named_group(&mut self) -> Syntax {
        let branch = self.cursor.open(BranchKind::Group);
        let name = self.name("a value");
        let (start, is_some) = (name.span.start, name.text == "Some");
        let (is_doubled, style) = self.contents(&name.text);
        let shape = self.group(start, style);
        self.cursor.close(branch);
        let span = start..self.cursor.end();
        let shape = match shape {
            Shape::Struct(_, fields) => Shape::Struct(Some(name), fields),
            Shape::List(items) if is_some || is_doubled => match self.only(&name, items) {
                inner if is_some => return inner,
                Syntax { shape: Shape::Struct(_, fields), .. } => Shape::Struct(Some(name), fields),
                _ => Shape::Struct(Some(name), Vec::new()),
            },
            Shape::List(items) => Shape::Tuple(name, items),
            broken => broken,
        };
        Syntax { span, shape }
    }

    /// Whether the brackets after `name` only wrap those of its fields, and what stands in them.
    fn contents(&self, name: &str) -> (bool, Style) {
        let (inner, cursor) = (self.cursor.written(1), &self.cursor);
        let holds_fields = |ahead| {
            cursor.written(ahead) == "("
                && (cursor.written(ahead + 1) == ")" || self.starts_field(ahead + 1))
        };
        // An enum of structs, as serde writes it, has doubled brackets, and may name the struct.
        let is_struct = cursor.kind(1) == Some(TokenKind::Word)
            && inner.starts_with(char::is_uppercase)
            && (inner == name || !(self.is_node)(inner));
        let is_unit = inner == name && cursor.written(2) == ")";
        let is_doubled = holds_fields(1) || (is_struct && (holds_fields(2) || is_unit));
        let is_tuple = name.starts_with(char::is_uppercase)
            && !((self.is_node)(name) || name == "Graph" || name == "Param")
            && self.starts_value(1)
            && self.key_style(1).is_none()
            && !self.starts_field(1);
        match cursor.written(0) {
            "(" if name == "Some" => (false, Style::Values),
            "(" if is_doubled || is_tuple => (is_doubled, Style::Values),
            _ => (false, Style::Fields),
        }
    }

    /// The one value in the brackets after `name`.
    fn only(&mut self, name: &Name, mut items: Vec<Syntax>) -> Syntax {
        if items.len() != 1 {
            let message = format!("one value goes in these brackets, not {}", items.len());
            self.cursor.report(Fault::new(&name.span, message));
            self.cursor.damage.doubt(name.span.start..self.cursor.end());
            items.truncate(1);
        }
        items.pop().unwrap_or(Syntax { span: name.span.clone(), shape: Shape::Broken })
    }

    /// The items from the opening bracket that is next, or that should be.
    pub(super) fn group(&mut self, start: usize, style: Style) -> Shape {
        let Some(group) = self.enter(start, style) else { return Shape::Broken };
        let (mut members, mut values) = (Vec::new(), Vec::new());
        while !self.ends(&group) {
            self.item(&group, &mut members, &mut values);
        }
        self.open.pop();
        match style {
            Style::Fields => Shape::Struct(None, members),
            Style::Entries => Shape::Map(members),
            Style::Values if values.iter().any(|value| value.shape == Shape::Broken) => {
                self.cursor.damage.doubt(start..self.cursor.end());
                Shape::Broken
            }
            Style::Values => Shape::List(values),
        }
    }

    fn enter(&mut self, start: usize, style: Style) -> Option<Open> {
        let (span, mark) = (self.cursor.span(0), self.cursor.mark(0)?);
        if self.open.len() >= self.nesting {
            let message = format!("brackets are nested past the limit of {}", self.nesting);
            self.cursor.report(Fault::new(&span, message).help("name inner nodes under `nodes`"));
            self.cursor.damage.doubt(start..span.end);
            self.skip_item();
            return None;
        }
        let found = if let TokenKind::Open(found) = mark.kind { Some(found) } else { None };
        let bracket = match (style, found) {
            (Style::Fields, _) | (Style::Values, Some(Bracket::Round)) => Bracket::Round,
            (Style::Entries, _) => Bracket::Curly,
            (Style::Values, _) => Bracket::Square,
        };
        let is_wrong = found != Some(bracket);
        if is_wrong {
            self.cursor.unexpected(["`(`", "`[`", "`{`"][bracket as usize]);
            self.surplus[bracket as usize] += 1;
        }
        if let Some(found) = found {
            self.surplus[found as usize] -= isize::from(is_wrong);
            self.cursor.take();
        }
        let is_flat = |first: super::cursor::Mark| first.starts_line && first.indent <= mark.indent;
        let is_indented = found.is_some() && !self.cursor.mark(0).is_some_and(is_flat);
        // A bracket that was only just typed has nothing in it to be indented.
        let is_indented = is_indented || self.key_style(0).is_some_and(|first| first != style);
        let group = Open { bracket, style, span, mark, start, is_indented, is_wrong };
        self.open.push(group.clone());
        Some(group)
    }
}

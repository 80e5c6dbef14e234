//! One item of a group, and the comma after it.

use super::brackets::{Open, Style};
use super::parser::Parser;
use super::{Bracket, BranchKind, Name, Shape, Syntax, TokenKind};
use crate::fault::Fault;

impl Parser<'_> {
    /// Reads an item into `members` or `values`. It takes at least one token.
    pub(super) fn item(
        &mut self,
        group: &Open,
        members: &mut Vec<(Name, Syntax)>,
        values: &mut Vec<Syntax>,
    ) {
        let before = self.cursor.at;
        self.has_left_group = false;
        if group.style != Style::Values && self.skip_strays(wanted(group.style)) {
            self.cursor.eat(TokenKind::Comma);
            return;
        }
        let branch = self.cursor.open(BranchKind::Item);
        let value = if group.style == Style::Values {
            values.push(self.value());
            values.last_mut()
        } else if let Some(name) = self.key(group.style) {
            members.push((name, self.member_value()));
            members.last_mut().map(|(_, value)| value)
        } else {
            None
        };
        self.cursor.close(branch);
        self.separator(group, value);
        if self.cursor.at == before {
            self.cursor.skip(1);
        }
    }

    /// Takes a name and its colon, or else all of an item that has no name.
    fn key(&mut self, style: Style) -> Option<Name> {
        let (found, written) = (self.key_style(0), self.cursor.written(0));
        let is_word = self.cursor.kind(0) == Some(TokenKind::Word);
        let is_string = !is_word && self.starts_value(0) && written.ends_with(['"', '#']);
        let is_name = match style {
            _ if found.is_some() => true,
            Style::Fields => is_word && !written.starts_with(char::is_uppercase),
            _ => is_string || self.cursor.kind(0) == Some(TokenKind::Misquoted),
        };
        let is_call = is_word && self.cursor.text[self.cursor.span(0).end..].starts_with('(');
        if !is_name || is_call {
            self.nameless(style, is_word);
            return None;
        }
        if is_word && style == Style::Entries {
            let fault = Fault::new(&self.cursor.span(0), "a name between `{` and `}` needs quotes");
            self.cursor.report(fault.help(format!("write `\"{written}\"`")));
        } else if !is_word && style == Style::Fields {
            self.cursor.unexpected(wanted(style));
        }
        let name = self.name(wanted(style));
        if style == Style::Entries {
            self.item_start = name.span.start;
        }
        if !self.cursor.eat(TokenKind::Colon) {
            self.lacks_colon(&name, style)?;
        }
        Some(name)
    }

    #[cold]
    fn nameless(&mut self, style: Style, is_word: bool) {
        match is_word && style == Style::Fields {
            true => self.cursor.report(needs_name(&self.cursor.span(0), self.cursor.written(0))),
            false => self.expected(wanted(style)),
        }
        self.skip_item();
        // The items after it are likely to lack their names too.
        self.cursor.hush(usize::from(self.key_style(1).is_none()));
    }

    /// Gives `None` if the name is no use without it.
    #[cold]
    fn lacks_colon(&mut self, name: &Name, style: Style) -> Option<()> {
        if style == Style::Fields && matches!(self.cursor.written(0), ")" | ",") {
            self.cursor.report(needs_name(&name.span, &name.text));
        } else {
            self.expected("`:`");
        }
        if matches!(self.cursor.written(0), "=" | ";") {
            self.cursor.take();
        } else if !self.starts_value(0) && style == Style::Fields {
            self.cursor.damage.lose(self.cursor.text, name.span.clone());
            self.skip_item();
            return None;
        } else if self.key_style(0).is_some() || !self.starts_value(0) {
            // It is half typed, and may not be all of the name.
            self.cursor.damage.doubt(name.span.clone());
            self.doubt_group();
        }
        Some(())
    }

    fn member_value(&mut self) -> Syntax {
        let start = self.cursor.span(0).start;
        let shape = match self.key_style(0) {
            None => return self.value(),
            Some(Style::Entries) if self.lacks_opener(Bracket::Curly) => {
                self.group(start, Style::Entries)
            }
            Some(_) => {
                self.cursor.unexpected("a value");
                return Syntax { span: self.cursor.skip(0), shape: Shape::Broken };
            }
        };
        Syntax { span: start..self.cursor.end().max(start), shape }
    }

    fn separator(&mut self, group: &Open, value: Option<&mut Syntax>) {
        let mut spoil = spoiler(value);
        if self.has_decimal_comma(group) {
            let fault = Fault::new(&self.cursor.span(0), "this looks like a decimal comma");
            self.cursor.report(fault.help("write a point, as in 0.5"));
            self.cursor.skip(2);
            spoil(self);
        }
        let has_left_group = std::mem::take(&mut self.has_left_group);
        let is_end = |kind| matches!(kind, None | Some(TokenKind::Close(_)));
        if self.cursor.eat(TokenKind::Comma) || is_end(self.cursor.kind(0)) || has_left_group {
            return;
        }
        self.cursor.unexpected(&format!("`,` or `{}`", group.closer()));
        let is_item = |ahead| match group.style {
            Style::Values => self.starts_value(ahead),
            Style::Fields => self.starts_field(ahead) || self.key_style(ahead).is_some(),
            Style::Entries => {
                let is_string = self.cursor.kind(ahead) == Some(TokenKind::String);
                self.key_style(ahead).is_some() || (is_string && self.starts_value(ahead + 1))
            }
        };
        if is_item(0) {
            return;
        }
        if matches!(self.cursor.written(0), ";" | ".")
            && (is_item(1) || is_end(self.cursor.kind(1)))
        {
            self.cursor.take();
            return;
        }
        self.skip_item();
        spoil(self);
        self.cursor.eat(TokenKind::Comma);
    }

    fn has_decimal_comma(&self, group: &Open) -> bool {
        let (text, end) = (self.cursor.text.as_bytes(), self.cursor.end());
        group.style != Style::Values
            && matches!(text[end.saturating_sub(1)..], [b'0'..=b'9', b',', b'0'..=b'9', ..])
    }
}

/// What to do on finding that a value went on: one without brackets is then not what was meant.
fn spoiler(mut value: Option<&mut Syntax>) -> impl FnMut(&mut Parser) {
    move |parser| {
        let is_whole = |shape: &Shape| matches!(shape, Shape::Struct(..) | Shape::Map(_));
        if let Some(value) = value.take().filter(|value| !is_whole(&value.shape)) {
            parser.cursor.damage.doubt(value.span.clone());
            value.shape = Shape::Broken;
        }
    }
}

fn wanted(style: Style) -> &'static str {
    match style {
        Style::Fields => "a name such as `input:` or `scale:`",
        Style::Entries => "a name in quotes",
        Style::Values => "a value",
    }
}

fn needs_name(span: &crate::source::Span, word: &str) -> Fault {
    Fault::new(span, format!("`{word}` needs a name before it"))
        .help("inputs and settings are always named, as in `Fill(input: Circle)`")
}

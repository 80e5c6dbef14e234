//! The grammar of RON, with a message for each common slip.

use super::scanner::{Scanner, not_unicode};
use super::{Fault, Name, Shape, Syntax};
use crate::source::Span;

/// Reads the one value that `text` holds, with at most `nesting` brackets inside one another.
pub(crate) fn parse(text: &str, nesting: usize) -> Result<Syntax, Fault> {
    let mut parser = Parser { scanner: Scanner { text, at: 0 }, open: Vec::new(), nesting };
    parser.scanner.skip_attributes()?;
    if parser.scanner.peek().is_none() {
        return Err(Fault::new(&(0..0), "there is nothing to read: the text is empty")
            .help("the smallest graph is one node, such as `Perlin(scale: 8)`"));
    }
    let value = parser.value()?;
    parser.scanner.skip_space()?;
    parser.scanner.eat(",");
    parser.scanner.skip_space()?;
    match parser.scanner.peek() {
        None => Ok(value),
        Some(_) => Err(parser.unexpected("the end of the text")),
    }
}

struct Parser<'a> {
    scanner: Scanner<'a>,
    /// The brackets not yet closed.
    open: Vec<Span>,
    nesting: usize,
}

impl Parser<'_> {
    fn value(&mut self) -> Result<Syntax, Fault> {
        self.scanner.skip_space()?;
        let start = self.scanner.at;
        let shape = match self.scanner.peek() {
            _ if self.scanner.at_string() => Shape::Text(self.scanner.string()?),
            Some('0'..='9' | '-' | '+' | '.') => Shape::Number(self.scanner.number()?),
            Some('[') => Shape::List(self.items("]", Self::value)?),
            Some('{') => Shape::Map(self.items("}", Self::entry)?),
            Some('(') if self.fields_follow()? => {
                Shape::Struct(None, self.items(")", Self::field)?)
            }
            Some('(') => Shape::List(self.items(")", Self::value)?),
            _ => match self.scanner.word() {
                Some(word) if word.text == "Some" && self.bracket_follows()? => {
                    return self.wrapped(Self::value);
                }
                Some(word) => self.named(word)?,
                None => return Err(self.unexpected("a value")),
            },
        };
        Ok(Syntax { span: start..self.scanner.at, shape })
    }

    fn named(&mut self, word: Name) -> Result<Shape, Fault> {
        if !self.bracket_follows()? {
            return Ok(word.text.parse().map_or(Shape::Word(word.text), Shape::Bool));
        }
        // An enum of structs, as serde writes it, has doubled brackets.
        let doubled = self.look_ahead(|scanner| scanner.peek() == Some('('))?;
        let fields = |parser: &mut Self| parser.items(")", Self::field);
        Ok(Shape::Struct(Some(word), if doubled { self.wrapped(fields)? } else { fields(self)? }))
    }

    /// Moves up to a `(` if that is the next token.
    fn bracket_follows(&mut self) -> Result<bool, Fault> {
        let start = self.scanner.at;
        self.scanner.skip_space()?;
        let found = self.scanner.peek() == Some('(');
        if !found {
            self.scanner.at = start;
        }
        Ok(found)
    }

    fn fields_follow(&self) -> Result<bool, Fault> {
        self.look_ahead(|scanner| {
            scanner.word().is_some()
                && scanner.skip_space().is_ok()
                && matches!(scanner.peek(), Some(':' | '='))
        })
    }

    /// Tests what comes after the bracket that is next.
    fn look_ahead(&self, test: impl Fn(&mut Scanner) -> bool) -> Result<bool, Fault> {
        let mut scanner = Scanner { text: self.scanner.text, at: self.scanner.at + 1 };
        scanner.skip_space()?;
        Ok(test(&mut scanner))
    }

    /// One item in round brackets.
    fn wrapped<T>(&mut self, item: fn(&mut Self) -> Result<T, Fault>) -> Result<T, Fault> {
        self.enter()?;
        let item = item(self)?;
        self.scanner.skip_space()?;
        self.scanner.eat(",");
        self.scanner.skip_space()?;
        if !self.scanner.eat(")") {
            return Err(self.unexpected("`)`"));
        }
        self.open.pop();
        Ok(item)
    }

    /// Items between commas, from the bracket that is next up to `close`.
    fn items<T>(
        &mut self,
        close: &str,
        item: fn(&mut Self) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        self.enter()?;
        let mut items = Vec::new();
        while !self.scanner.eat(close) {
            items.push(item(self)?);
            self.scanner.skip_space()?;
            if !self.scanner.eat(",") && !self.scanner.rest().starts_with(close) {
                return Err(self.unexpected(&format!("`,` or `{close}`")));
            }
            self.scanner.skip_space()?;
        }
        self.open.pop();
        Ok(items)
    }

    fn enter(&mut self) -> Result<(), Fault> {
        let bracket = self.scanner.here();
        if self.open.len() >= self.nesting {
            let message = format!("brackets are nested past the limit of {}", self.nesting);
            return Err(Fault::new(&bracket, message).help("name inner nodes under `nodes`"));
        }
        self.scanner.at = bracket.end;
        self.open.push(bracket);
        self.scanner.skip_space()
    }

    fn field(&mut self) -> Result<(Name, Syntax), Fault> {
        match self.scanner.word() {
            Some(name) => self.value_of(name),
            None => Err(self.unexpected("a name such as `input:` or `scale:`")),
        }
    }

    fn entry(&mut self) -> Result<(Name, Syntax), Fault> {
        let start = self.scanner.at;
        if self.scanner.at_string() {
            let text = self.scanner.string()?;
            return self.value_of(Name { span: start..self.scanner.at, text });
        }
        Err(match self.scanner.word() {
            Some(name) => Fault::new(&name.span, "a name between `{` and `}` needs quotes")
                .help(format!("write `\"{}\"`", name.text)),
            None => self.unexpected("a name in quotes"),
        })
    }

    fn value_of(&mut self, name: Name) -> Result<(Name, Syntax), Fault> {
        self.scanner.skip_space()?;
        if self.scanner.eat(":") {
            return Ok((name, self.value()?));
        }
        if matches!(self.scanner.peek(), Some('(' | ')' | ',')) {
            return Err(Fault::new(&name.span, format!("`{}` needs a name before it", name.text))
                .help("inputs and settings are always named, as in `Fill(input: Circle)`"));
        }
        Err(self.unexpected("`:`"))
    }

    #[cold]
    fn unexpected(&self, expected: &str) -> Fault {
        let here = self.scanner.here();
        let Some(found) = self.scanner.peek() else {
            return match self.open.last() {
                Some(bracket) => Fault::new(bracket, "this bracket is never closed"),
                None => Fault::new(&here, format!("expected {expected}, but the text ends")),
            };
        };
        let fault = Fault::new(&here, format!("expected {expected}, found `{found}`"));
        let after_digit_and_comma =
            matches!(&self.scanner.text.as_bytes()[..here.start], [.., b'0'..=b'9', b',']);
        match found {
            char::REPLACEMENT_CHARACTER => not_unicode(&here),
            '0'..='9' if after_digit_and_comma => {
                Fault::new(&(here.start - 1..here.start), "this looks like a decimal comma")
                    .help("write a point, as in 0.5")
            }
            '=' => fault.help("write `:` between a name and its value"),
            '“' | '”' | '„' | '‘' | '’' | '«' | '»' => {
                fault.help("replace curly quotes with `\"`")
            }
            '\'' | '`' => fault.help("strings stand between double quotes: `\"`"),
            '#' => fault.help("comments start with `//`, and colours stand in quotes: \"#b5651d\""),
            '$' | '*' | '/' | '+' | '-' => {
                fault.help("parameters and arithmetic stand in quotes: \"$cells * 2\"")
            }
            '−' | '–' | '—' => fault.help("write a minus sign as `-`"),
            ';' => fault.help("separate values with `,`"),
            _ => fault,
        }
    }
}

//! Formula text to postfix terms, by precedence climbing.

use texgraph_node::api::Color;

use super::{Formula, Operator, Term};
use crate::fault::Fault;
use crate::source::Span;

const MOST_NESTING: usize = 200;
const PREFIX_POWER: u8 = 7;

/// Each operator with how tightly it binds. Longer tokens come before their prefixes.
const OPERATORS: [(&str, Operator, u8); 14] = [
    ("||", Operator::Or, 1),
    ("&&", Operator::And, 2),
    ("==", Operator::Equal, 3),
    ("!=", Operator::NotEqual, 3),
    ("<=", Operator::LessOrEqual, 4),
    (">=", Operator::GreaterOrEqual, 4),
    ("<", Operator::Less, 4),
    (">", Operator::Greater, 4),
    ("+", Operator::Add, 5),
    ("-", Operator::Subtract, 5),
    ("*", Operator::Multiply, 6),
    ("/", Operator::Divide, 6),
    ("%", Operator::Remainder, 6),
    ("^", Operator::Power, 8),
];

/// Spans, in the result and in a fault, count bytes of `text`.
pub(crate) fn parse(text: &str) -> Result<Formula, Fault> {
    let mut parser = Parser { text, at: 0, depth: 0, terms: Vec::new() };
    while let Some((name, span)) = parser.assignment() {
        parser.expression(0)?;
        parser.expect(";")?;
        parser.terms.push((Term::Assign(name), span));
    }
    parser.expression(0)?;
    parser.eat(";");
    if parser.rest().is_empty() { Ok(parser.terms) } else { Err(parser.unexpected("an operator")) }
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
    depth: usize,
    terms: Formula,
}

impl<'a> Parser<'a> {
    /// The text from the next token on.
    fn rest(&mut self) -> &'a str {
        let mut rest = self.text[self.at..].trim_start();
        while rest.starts_with("//") {
            rest = rest.split_once('\n').map_or("", |(_, next_line)| next_line.trim_start());
        }
        self.at = self.text.len() - rest.len();
        rest
    }

    fn eat(&mut self, token: &str) -> Option<Span> {
        self.rest().starts_with(token).then(|| {
            self.at += token.len();
            self.at - token.len()..self.at
        })
    }

    fn expect(&mut self, token: &str) -> Result<Span, Fault> {
        self.eat(token).ok_or_else(|| self.unexpected(&format!("`{token}`")))
    }

    fn eat_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        let rest = &self.text[self.at..];
        let len = rest.find(|c| !test(c)).unwrap_or(rest.len());
        self.at += len;
        &rest[..len]
    }

    fn name(&mut self) -> Result<String, Fault> {
        match self.eat_while(unicode_ident::is_xid_continue) {
            "" => Err(self.unexpected("a name")),
            name => Ok(name.to_owned()),
        }
    }

    /// Reads `name =` if that comes next. A `let` or a shader's type before it is passed over.
    fn assignment(&mut self) -> Option<(String, Span)> {
        let before = self.at;
        for _ in 0..2 {
            self.rest();
            let start = self.at;
            let name = self.eat_while(unicode_ident::is_xid_continue);
            let is_name = name.starts_with(|c: char| !c.is_ascii_digit());
            if is_name && !self.rest().starts_with("==") && self.eat("=").is_some() {
                return Some((name.to_owned(), start..start + name.len()));
            }
            if !["let", "float", "vec2", "vec3", "vec4"].contains(&name) {
                break;
            }
        }
        self.at = before;
        None
    }

    /// An operand, and the operators after it that bind at least as tightly as `weakest`.
    fn expression(&mut self, weakest: u8) -> Result<(), Fault> {
        self.depth += 1;
        if self.depth > MOST_NESTING {
            let message = format!("the formula is nested past the limit of {MOST_NESTING}");
            return Err(Fault::new(&(self.at..self.at), message));
        }
        self.operand()?;
        while let Some(&(token, operator, power)) =
            OPERATORS.iter().find(|(token, ..)| self.rest().starts_with(token))
            && power >= weakest
        {
            let span = self.expect(token)?;
            self.expression(if operator == Operator::Power { power } else { power + 1 })?;
            self.terms.push((Term::Binary(operator), span));
        }
        if weakest == 0
            && let Some(span) = self.eat("?")
        {
            self.expression(0)?;
            self.expect(":")?;
            self.expression(0)?;
            self.terms.push((Term::Choose, span));
        }
        self.depth -= 1;
        Ok(())
    }

    fn operand(&mut self) -> Result<(), Fault> {
        for (token, term) in [("-", Some(Term::Negate)), ("!", Some(Term::Not)), ("+", None)] {
            if let Some(span) = self.eat(token) {
                self.expression(PREFIX_POWER)?;
                self.terms.extend(term.map(|term| (term, span)));
                return Ok(());
            }
        }
        if self.eat("(").is_some() {
            self.expression(0)?;
            self.expect(")")?;
        } else {
            self.atom()?;
        }
        while let Some(dot) = self.eat(".") {
            let member = self.name()?;
            self.terms.push((Term::Member(member), dot.start..self.at));
        }
        Ok(())
    }

    fn atom(&mut self) -> Result<(), Fault> {
        let next = self.rest().chars().next();
        let start = self.at;
        let term = match next {
            Some('0'..='9' | '.') => Term::Number(self.number()?),
            Some('#') => Term::Color(self.color()?),
            Some('$') => {
                self.at += 1;
                Term::Parameter(self.name()?)
            }
            Some(c) if c == '_' || unicode_ident::is_xid_start(c) => {
                return self.variable_or_call();
            }
            _ => return Err(self.unexpected("a number, a name or `(`")),
        };
        self.terms.push((term, start..self.at));
        Ok(())
    }

    fn variable_or_call(&mut self) -> Result<(), Fault> {
        let start = self.at;
        let name = self.name()?;
        let span = start..self.at;
        if self.eat("(").is_none() {
            self.terms.push((Term::Variable(name), span));
            return Ok(());
        }
        let mut operands = 0;
        while self.eat(")").is_none() {
            self.expression(0)?;
            operands += 1;
            if self.eat(",").is_none() && !self.rest().starts_with(')') {
                return Err(self.unexpected("`,` or `)`"));
            }
        }
        self.terms.push((Term::Call(name, operands), span));
        Ok(())
    }

    fn color(&mut self) -> Result<Color, Fault> {
        let start = self.at;
        self.at += 1;
        self.eat_while(unicode_ident::is_xid_continue);
        let written = &self.text[start..self.at];
        Color::parse(written).ok_or_else(|| {
            Fault::new(&(start..self.at), format!("`{written}` is not a colour"))
                .help("write `#rgb`, `#rrggbb` or `#rrggbbaa`; comments start with `//`")
        })
    }

    fn number(&mut self) -> Result<f64, Fault> {
        let start = self.at;
        let part = |c: char| c.is_ascii_alphanumeric() || c == '.';
        if self.eat_while(part).ends_with(['e', 'E'])
            && self.text[self.at..].starts_with(['-', '+'])
        {
            self.at += 1;
            self.eat_while(part);
        }
        let written = &self.text[start..self.at];
        let number = written.parse().ok().filter(|number: &f64| number.is_finite());
        number.ok_or_else(|| Fault::new(&(start..self.at), format!("`{written}` is not a number")))
    }

    fn unexpected(&mut self, expected: &str) -> Fault {
        let Some(found) = self.rest().chars().next() else {
            let message = format!("expected {expected}, but the formula ends");
            return Fault::new(&(self.at..self.at), message);
        };
        let span = self.at..self.at + found.len_utf8();
        let fault = Fault::new(&span, format!("expected {expected}, found `{found}`"));
        if found == ',' {
            fault.help("a decimal is written with a point, as in 0.5")
        } else {
            fault
        }
    }
}

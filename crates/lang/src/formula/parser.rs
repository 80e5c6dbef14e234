//! Formula text to postfix terms, by precedence climbing. After a mistake it goes on, with a 0 for
//! what is missing, so the terms always make one value and hold every name.

use texgraph_node::api::Color;

use super::{Formula, Operator, Term};
use crate::Diagnostics;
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

/// Gives a fault for each mistake too. Spans count bytes of `text`.
pub(crate) fn parse(text: &str) -> (Formula, Vec<Fault>) {
    let (terms, faults) = (Vec::new(), Vec::new());
    let mut parser = Parser { text, at: 0, depth: 0, brackets: 0, terms, faults, quiet_until: 0 };
    loop {
        let (assigned, before) = (parser.assignment(), parser.faults.len());
        parser.whole(if assigned.is_some() { "`;`" } else { "an operator" }, &[';']);
        let is_ended = parser.eat(";").is_some();
        let is_last = parser.rest().is_empty();
        let is_sound = parser.faults.len() == before;
        if assigned.is_some() && !is_ended && is_sound {
            parser.unexpected("`;`");
        } else if assigned.is_none() && !is_last && is_sound {
            parser.unexpected("an operator");
        }
        match assigned {
            Some((name, span)) => parser.terms.push((Term::Assign(name), span)),
            None if is_last => return (parser.terms, parser.faults),
            // It may be a misspelt assignment.
            None => parser.terms.push((Term::Assign(String::new()), parser.at..parser.at)),
        }
        if is_last && !is_ended {
            parser.quiet_until = usize::MAX;
        }
    }
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
    depth: usize,
    /// How many are open.
    brackets: usize,
    terms: Formula,
    faults: Vec<Fault>,
    /// A mistake before this byte follows from the last one.
    quiet_until: usize,
}

fn starts_operand(c: char) -> bool {
    unicode_ident::is_xid_continue(c) || "(#$".contains(c)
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

    fn expect(&mut self, token: &str) {
        if self.eat(token).is_none() {
            self.unexpected(&format!("`{token}`"));
        }
    }

    fn eat_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        let rest = &self.text[self.at..];
        let len = rest.find(|c| !test(c)).unwrap_or(rest.len());
        self.at += len;
        &rest[..len]
    }

    fn name(&mut self) -> Option<String> {
        let name = self.eat_while(unicode_ident::is_xid_continue);
        if name.is_empty() {
            self.unexpected("a name");
        }
        (!name.is_empty()).then(|| name.to_owned())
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

    fn assignment_follows(&mut self) -> bool {
        let before = self.at;
        let found = self.assignment().is_some();
        self.at = before;
        found
    }

    /// An expression, and anything astray between it and one of its `ends`.
    fn whole(&mut self, expected: &str, ends: &[char]) {
        self.expression(0);
        while let Some(next) = self.rest().chars().next() {
            let is_outside = next == ';' || (next == ')' && self.brackets > 0);
            if is_outside || ends.contains(&next) || self.assignment_follows() {
                return;
            }
            self.unexpected(expected);
            let is_operand = starts_operand(next);
            if !is_operand {
                self.skip(next);
                self.operators(0);
            }
            if is_operand || (self.at < self.quiet_until && self.rest().starts_with(starts_operand))
            {
                let span = self.at..self.at;
                self.expression(0);
                self.terms.push((Term::Binary(Operator::Multiply), span));
            }
        }
    }

    /// An operand, and the operators after it that bind at least as tightly as `weakest`.
    fn expression(&mut self, weakest: u8) {
        self.depth += 1;
        if self.depth > MOST_NESTING {
            let message = format!("the formula is nested past the limit of {MOST_NESTING}");
            self.report(Fault::new(&(self.at..self.at), message));
            self.give_up();
        }
        self.operand();
        self.operators(weakest);
        self.depth -= 1;
    }

    fn operators(&mut self, weakest: u8) {
        while let Some(&(token, operator, power)) =
            OPERATORS.iter().find(|(token, ..)| self.rest().starts_with(token))
            && power >= weakest
            && let Some(span) = self.eat(token)
        {
            self.expression(if operator == Operator::Power { power } else { power + 1 });
            self.terms.push((Term::Binary(operator), span));
        }
        if weakest == 0
            && let Some(span) = self.eat("?")
        {
            self.expression(0);
            self.expect(":");
            self.expression(0);
            self.terms.push((Term::Choose, span));
        }
    }

    fn operand(&mut self) {
        for (token, term) in [("-", Some(Term::Negate)), ("!", Some(Term::Not)), ("+", None)] {
            if let Some(span) = self.eat(token) {
                self.expression(PREFIX_POWER);
                self.terms.extend(term.map(|term| (term, span)));
                return;
            }
        }
        if self.eat("(").is_some() {
            self.brackets += 1;
            self.whole("`)`", &[]);
            self.brackets -= 1;
            self.expect(")");
        } else {
            self.atom();
        }
        while let Some(dot) = self.eat(".") {
            let member = self.name().map(|name| (Term::Member(name), dot.start..self.at));
            self.terms.extend(member);
        }
    }

    fn atom(&mut self) {
        let next = self.rest().chars().next();
        let start = self.at;
        let term = match next {
            Some('0'..='9' | '.') => self.number().map(Term::Number),
            Some('#') => self.color().map(Term::Color),
            Some('$') => {
                self.at += 1;
                self.name().map(Term::Parameter)
            }
            Some(c) if c == '_' || unicode_ident::is_xid_start(c) => {
                return self.variable_or_call();
            }
            _ => {
                self.unexpected("a number, a name or `(`");
                // Otherwise it is an operator or a bracket, which its own rule will take.
                if let Some(stray) = next.filter(|&c| unicode_ident::is_xid_continue(c)) {
                    self.skip(stray);
                }
                None
            }
        };
        self.terms.push((term.unwrap_or(Term::Number(0.0)), start..self.at));
    }

    fn variable_or_call(&mut self) {
        let start = self.at;
        let name = self.eat_while(unicode_ident::is_xid_continue).to_owned();
        let span = start..self.at;
        if self.eat("(").is_none() {
            return self.terms.push((Term::Variable(name), span));
        }
        let mut operands = 0;
        self.brackets += 1;
        while self.eat(")").is_none() {
            self.whole("`,` or `)`", &[',']);
            operands += 1;
            if self.eat(",").is_none() && !self.rest().starts_with(')') {
                self.unexpected("`,` or `)`");
                break;
            }
        }
        self.brackets -= 1;
        self.terms.push((Term::Call(name, operands), span));
    }

    fn color(&mut self) -> Option<Color> {
        let start = self.at;
        self.at += 1;
        self.eat_while(unicode_ident::is_xid_continue);
        let written = &self.text[start..self.at];
        let color = Color::parse(written);
        if color.is_none() {
            self.report(
                Fault::new(&(start..self.at), format!("`{written}` is not a colour"))
                    .help("write `#rgb`, `#rrggbb` or `#rrggbbaa`; comments start with `//`"),
            );
            if written == "#" {
                self.eat_while(|c| c != '\n');
            }
        }
        color
    }

    fn number(&mut self) -> Option<f64> {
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
        if number.is_none() {
            self.report(Fault::new(&(start..self.at), format!("`{written}` is not a number")));
        }
        number
    }

    /// Passes over a character that has been reported.
    fn skip(&mut self, stray: char) {
        self.at = self.text.len().min(self.at + stray.len_utf8());
        self.hush();
    }

    /// Reports nothing until the next token has been passed.
    fn hush(&mut self) {
        self.rest();
        self.quiet_until = self.quiet_until.max(self.at + 1);
    }

    fn give_up(&mut self) {
        (self.at, self.quiet_until) = (self.text.len(), usize::MAX);
    }

    fn report(&mut self, fault: Fault) {
        if fault.span.start >= self.quiet_until {
            self.quiet_until = self.at + 1;
            self.faults.push(fault);
        }
        if self.faults.len() >= Diagnostics::MOST {
            self.give_up();
        }
    }

    fn unexpected(&mut self, expected: &str) {
        let Some(found) = self.rest().chars().next() else {
            let message = format!("expected {expected}, but the formula ends");
            return self.report(Fault::new(&(self.at..self.at), message));
        };
        let span = self.at..self.at + found.len_utf8();
        let fault = Fault::new(&span, format!("expected {expected}, found `{found}`"));
        self.report(match found {
            ',' => fault.help("a decimal is written with a point, as in 0.5"),
            _ => fault,
        });
    }
}

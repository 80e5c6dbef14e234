//! The parser's place among the tokens, the branches that it makes and the mistakes that it meets.

use super::lexer::{self, OTHER_QUOTES};
use super::{Branch, BranchKind, Damage, Syntax, Token, TokenKind, Tree};
use crate::Diagnostics;
use crate::fault::Fault;
use crate::source::Span;

/// The most mistakes that are mended, whether they are reported or not.
const MOST_REPAIRS: usize = 10 * Diagnostics::MOST;

/// A token that is no space or comment.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub kind: TokenKind,
    index: usize,
    /// The width of the space that its line starts with.
    pub indent: usize,
    pub starts_line: bool,
}

pub(super) struct Cursor<'a> {
    pub text: &'a str,
    tokens: Vec<Token>,
    marks: Vec<Mark>,
    /// The index of the next mark.
    pub at: usize,
    branches: Vec<Branch>,
    faults: Vec<Fault>,
    pub damage: Damage,
    /// A mistake before this mark follows from the last one.
    quiet_until: usize,
    repairs: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        let (tokens, mut marks) = (lexer::tokens(text), Vec::new());
        let (mut indent, mut starts_line) = (0, true);
        for (index, Token { kind, span }) in tokens.iter().enumerate() {
            if !kind.is_trivia() {
                marks.push(Mark { kind: *kind, index, indent, starts_line });
                starts_line = false;
            } else if let Some((_, margin)) = text[span.clone()].rsplit_once('\n') {
                let width = margin.chars().map(|c| if c == '\t' { 4 } else { 1 }).sum();
                (indent, starts_line) = (width, true);
            }
        }
        let root = Branch { kind: BranchKind::Root, tokens: 0..tokens.len(), next: 0 };
        let (branches, faults, damage) = (vec![root], Vec::new(), Damage::default());
        Self { text, tokens, marks, at: 0, branches, faults, damage, quiet_until: 0, repairs: 0 }
    }

    pub fn finish(mut self, root: Syntax) -> Tree {
        self.branches[0].next = self.branches.len();
        let Self { tokens, branches, faults, damage, .. } = self;
        Tree { tokens, branches, root, faults, damage }
    }

    pub fn kinds(&self) -> impl Iterator<Item = TokenKind> {
        self.marks.iter().map(|mark| mark.kind)
    }

    pub fn mark(&self, ahead: usize) -> Option<Mark> {
        self.marks.get(self.at + ahead).copied()
    }

    pub fn kind(&self, ahead: usize) -> Option<TokenKind> {
        self.mark(ahead).map(|mark| mark.kind)
    }

    pub fn span(&self, ahead: usize) -> Span {
        let end = self.text.len();
        self.mark(ahead).map_or(end..end, |mark| self.tokens[mark.index].span.clone())
    }

    pub fn written(&self, ahead: usize) -> &'a str {
        &self.text[self.span(ahead)]
    }

    /// Where the last token that was taken ends.
    pub fn end(&self) -> usize {
        self.at.checked_sub(1).map_or(0, |last| self.tokens[self.marks[last].index].span.end)
    }

    pub fn take(&mut self) -> Span {
        let span = self.span(0);
        self.at = self.marks.len().min(self.at + 1);
        span
    }

    pub fn eat(&mut self, kind: TokenKind) -> bool {
        let found = self.kind(0) == Some(kind);
        self.at += usize::from(found);
        found
    }

    /// Starts a branch at the next token, and gives what [`close`](Self::close) takes.
    pub fn open(&mut self, kind: BranchKind) -> usize {
        let start = self.mark(0).map_or(self.tokens.len(), |mark| mark.index);
        self.branches.push(Branch { kind, tokens: start..start, next: 0 });
        self.branches.len() - 1
    }

    pub fn close(&mut self, branch: usize) {
        let end = self.at.checked_sub(1).map_or(0, |last| self.marks[last].index + 1);
        if end <= self.branches[branch].tokens.start {
            return self.branches.truncate(branch);
        }
        (self.branches[branch].tokens.end, self.branches[branch].next) = (end, self.branches.len());
    }

    /// Notes a mistake, unless nothing has been read since the last.
    pub fn report(&mut self, fault: Fault) {
        if self.at >= self.quiet_until && self.faults.len() < Diagnostics::MOST {
            self.faults.push(fault);
        }
        self.repairs += 1;
        self.hush(0);
    }

    /// Reports nothing until the token that is `ahead` has been passed.
    pub fn hush(&mut self, ahead: usize) {
        self.quiet_until = self.quiet_until.max(self.at + ahead + 1);
    }

    pub fn has_given_up(&self) -> bool {
        self.faults.len() >= Diagnostics::MOST || self.repairs >= MOST_REPAIRS
    }

    /// Passes over this many tokens, which may have held anything.
    pub fn skip(&mut self, count: usize) -> Span {
        let (start, branch) = (self.span(0).start, self.open(BranchKind::Skipped));
        self.at = self.marks.len().min(self.at.saturating_add(count));
        self.close(branch);
        let span = start.min(self.end())..self.end();
        self.damage.lose(self.text, span.clone());
        self.hush(0);
        span
    }

    /// Reports that the next token is not what was `expected`.
    #[cold]
    pub fn unexpected(&mut self, expected: &str) {
        let fault = self.complaint(expected);
        self.report(fault);
    }

    fn complaint(&self, expected: &str) -> Fault {
        let (span, written) = (self.span(0), self.written(0));
        let Some(found) = written.chars().next() else {
            return Fault::new(&span, format!("expected {expected}, but the text ends"));
        };
        let here = span.start..span.start + found.len_utf8();
        if self.kind(0) == Some(TokenKind::Unclosed) {
            return match found {
                '#' => Fault::new(&here, "this attribute is never closed with `]`"),
                _ => Fault::new(&(span.start..span.start + 2), "this comment is never closed")
                    .help("end it with `*/`"),
            };
        }
        let fault = Fault::new(&here, format!("expected {expected}, found `{found}`"));
        match found {
            char::REPLACEMENT_CHARACTER => not_unicode(&here),
            '=' => fault.help("write `:` between a name and its value"),
            '\'' | '`' => fault.help("strings stand between double quotes: `\"`"),
            _ if OTHER_QUOTES.contains(&found) => fault.help("replace curly quotes with `\"`"),
            '#' => fault.help("comments start with `//`, and colours stand in quotes: \"#b5651d\""),
            '$' | '*' | '/' | '+' | '-' => {
                fault.help("parameters and arithmetic stand in quotes: \"$cells * 2\"")
            }
            '−' | '–' | '—' => fault.help("write a minus sign as `-`"),
            ';' => fault.help("separate values with `,`"),
            _ => fault,
        }
    }

    /// Takes a string that lacks a quote or has the wrong ones, and gives what it seems to hold.
    #[cold]
    pub fn misquoted(&mut self, expected: &str) -> &'a str {
        let (span, written) = (self.span(0), self.written(0));
        let first = span.start..span.start + written.chars().next().map_or(0, char::len_utf8);
        let is_open = !written.ends_with('"') || written.len() == 1;
        let fault = if written.starts_with(OTHER_QUOTES) {
            self.complaint(expected)
        } else if !is_open {
            Fault::new(&first, "this string has no opening quote").help("start it with `\"`")
        } else if written.ends_with(OTHER_QUOTES) {
            Fault::new(&first, "this string is never closed").help("end it with a straight `\"`")
        } else {
            let hashes = written.split('"').next().unwrap_or("").trim_start_matches('r');
            Fault::new(&first, "this string is never closed")
                .help(format!("end it with `\"{hashes}`"))
        };
        self.report(fault);
        self.damage.lose(self.text, span);
        self.take();
        if is_open && !written.ends_with(OTHER_QUOTES) {
            // Its end is a guess, and so is the rest of its line.
            let rest = self.marks[self.at..].iter().take_while(|mark| !mark.starts_line).count();
            self.hush(rest);
        }
        written.trim_matches(|c| c == '"' || OTHER_QUOTES.contains(&c))
    }
}

pub(super) fn not_unicode(span: &Span) -> Fault {
    Fault::new(span, "this character is not UTF-8").help("save the file as UTF-8")
}

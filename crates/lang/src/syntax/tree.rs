//! The tokens of a text, and how they nest.

use std::ops::Range;

use super::{Damage, Shape, Syntax, parser};
use crate::fault::Fault;

/// A stretch of text that is not divided further.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Token {
    /// What it is.
    pub kind: TokenKind,
    /// Its bytes.
    pub span: Range<usize>,
}

/// What a token is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TokenKind {
    /// Spaces and line ends.
    Space,
    /// `// ..` without its line end, or `/* .. */`.
    Comment,
    /// Such as `#![enable(implicit_some)]`. Graphs behave the same without them.
    Attribute,
    /// An identifier.
    Word,
    /// Anything that starts as a number does.
    Number,
    /// A string, a raw string or a character.
    String,
    /// An opening bracket.
    Open(Bracket),
    /// A closing bracket.
    Close(Bracket),
    /// `,`
    Comma,
    /// `:`
    Colon,
    /// A string that lacks a quote, or has the wrong ones.
    Misquoted,
    /// A comment or an attribute without an end.
    Unclosed,
    /// What has no place in RON.
    Stray,
}

impl TokenKind {
    /// Whether the text means the same without it.
    pub fn is_trivia(self) -> bool {
        matches!(self, Self::Space | Self::Comment | Self::Attribute)
    }
}

/// A pair of brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    /// `()`
    Round,
    /// `[]`
    Square,
    /// `{}`
    Curly,
}

/// Tokens that belong together. Space and comments round them belong to the branch outside.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Branch {
    /// What they make.
    pub kind: BranchKind,
    /// Their indices.
    pub tokens: Range<usize>,
    /// The index of the first branch that is not inside this one.
    pub(super) next: usize,
}

/// What a branch is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BranchKind {
    /// The whole text.
    Root,
    /// Brackets, with any name before them, and the items and commas between.
    Group,
    /// A value, or a name with its value.
    Item,
    /// What was passed over after a mistake.
    Skipped,
}

/// A part of a branch.
#[derive(Clone, Copy, Debug)]
pub enum Child<'a> {
    /// A token.
    Token(&'a Token),
    /// The branch with this index.
    Branch(usize),
}

/// Any text, parsed. Its tokens hold every byte, in order, whatever mistakes there are.
#[derive(Clone, Debug)]
pub struct Tree {
    pub(super) tokens: Vec<Token>,
    pub(super) branches: Vec<Branch>,
    /// What the text means.
    pub(crate) root: Syntax,
    /// One for each mistake.
    pub(crate) faults: Vec<Fault>,
    pub(crate) damage: Damage,
}

impl Tree {
    /// Reads the one value that `text` holds, with at most `nesting` brackets inside one another.
    /// `is_node` tells a node that lacks its fields' names from a tuple struct.
    pub fn parse(text: &str, nesting: usize, is_node: &dyn Fn(&str) -> bool) -> Self {
        parser::parse(text, nesting, is_node)
    }

    /// Every token.
    pub fn tokens(&self) -> &[Token] {
        &self.tokens
    }

    /// Every branch, each before those inside it. The first is the root.
    pub fn branches(&self) -> &[Branch] {
        &self.branches
    }

    /// The tokens and branches directly inside the branch with this index.
    pub fn children(&self, branch: usize) -> impl Iterator<Item = Child<'_>> {
        let Branch { tokens, next, .. } = &self.branches[branch];
        let (mut token, mut inner) = (tokens.start, branch + 1);
        std::iter::from_fn(move || {
            if inner < *next && self.branches[inner].tokens.start == token {
                let child = Child::Branch(inner);
                (token, inner) = (self.branches[inner].tokens.end, self.branches[inner].next);
                return Some(child);
            }
            token += 1;
            (token <= tokens.end).then(|| Child::Token(&self.tokens[token - 1]))
        })
    }

    /// The bytes of the branch with this index.
    pub fn span(&self, branch: usize) -> Range<usize> {
        let tokens = &self.tokens[self.branches[branch].tokens.clone()];
        tokens.first().zip(tokens.last()).map_or(0..0, |(a, b)| a.span.start..b.span.end)
    }

    /// Whether the text has no mistake of syntax.
    pub fn is_sound(&self) -> bool {
        self.faults.is_empty()
    }

    /// The tokens that start at the byte `at` or later.
    pub(crate) fn tokens_from(&self, at: usize) -> &[Token] {
        &self.tokens[self.tokens.partition_point(|token| token.span.start < at)..]
    }

    /// The group that holds the items of a list, a map or a struct, inside any doubled brackets.
    pub(crate) fn group_of(&self, container: &Syntax) -> Option<usize> {
        let first = self.tokens.len() - self.tokens_from(container.span.start).len();
        let from = self.branches.partition_point(|branch| branch.tokens.start < first);
        let here = self.branches[from..].iter().take_while(|branch| branch.tokens.start == first);
        let group = from + here.into_iter().position(|branch| branch.kind == BranchKind::Group)?;
        let is_doubled = matches!(container.shape, Shape::Struct(..))
            && matches!(self.branches.get(group + 1..group + 3), Some([item, inner])
                if group + 2 < self.branches[group].next && item.tokens == inner.tokens);
        Some(if is_doubled { group + 2 } else { group })
    }
}

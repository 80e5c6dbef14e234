//! Where a group ends, when its brackets do not say.
//!
//! Three things decide: how many brackets of each sort the whole text has too many or too few, whether
//! the next item looks like one of this group or of one outside, and how its line is indented.

use super::cursor::Mark;
use super::parser::Parser;
use super::{Bracket, TokenKind};
use crate::fault::Fault;
use crate::source::Span;

/// What the items of a group look like.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    /// `name: value`
    Fields,
    /// `"name": value`
    Entries,
    Values,
}

/// A group that has not ended yet.
#[derive(Clone)]
pub(super) struct Open {
    /// The one that should close it.
    pub bracket: Bracket,
    pub style: Style,
    /// Of the opening bracket.
    pub span: Span,
    pub mark: Mark,
    /// Where its name starts, or else its bracket.
    pub start: usize,
    /// Whether its lines are indented further than the one it opens on, for all that is known.
    pub is_indented: bool,
    /// Whether its opening bracket has been reported, so that any will do to close it.
    pub is_wrong: bool,
}

impl Open {
    pub fn closer(&self) -> char {
        [')', ']', '}'][self.bracket as usize]
    }
}

/// For each sort of bracket, how many more open than close.
pub(super) fn surplus(kinds: impl Iterator<Item = TokenKind>) -> [isize; 3] {
    let mut surplus = [0; 3];
    for kind in kinds {
        match kind {
            TokenKind::Open(bracket) => surplus[bracket as usize] += 1,
            TokenKind::Close(bracket) => surplus[bracket as usize] -= 1,
            _ => {}
        }
    }
    surplus
}

impl Parser<'_> {
    pub(super) fn lacks_opener(&self, bracket: Bracket) -> bool {
        self.surplus[bracket as usize] < 0
    }

    fn lacks_closer(&self, bracket: Bracket) -> bool {
        self.surplus[bracket as usize] > 0
    }

    /// Whether `group` ends at the next token. Takes its closing bracket, and any stray ones.
    pub(super) fn ends(&mut self, group: &Open) -> bool {
        loop {
            if self.cursor.has_given_up() {
                self.cursor.skip(usize::MAX);
            }
            let Some(next) = self.cursor.mark(0).filter(|&next| !self.is_outside(group, next))
            else {
                self.never_closed(group);
                return true;
            };
            let TokenKind::Close(found) = next.kind else { return false };
            let is_own = found == group.bracket;
            let is_spare = self.lacks_opener(found);
            if is_own && !self.is_early(group, next, is_spare) {
                self.cursor.take();
                return true;
            }
            let is_lacking = !is_own && self.lacks_closer(group.bracket);
            let is_awaited = self.open.iter().any(|outer| outer.bracket == found);
            if is_lacking && !is_spare && is_awaited && !group.is_wrong {
                self.never_closed(group);
                return true;
            }
            let is_followed = self.cursor.kind(1) == Some(TokenKind::Close(group.bracket));
            let stands_in = match group.is_wrong {
                true => !is_own,
                false => is_lacking && (is_spare || !is_followed) && !self.goes_on(group),
            };
            self.surplus[found as usize] += 1;
            if stands_in {
                if !group.is_wrong {
                    self.cursor.unexpected(&format!("`,` or `{}`", group.closer()));
                }
                self.surplus[group.bracket as usize] -= 1;
                self.cursor.take();
                return true;
            }
            self.stray_bracket(group);
        }
    }

    #[cold]
    fn stray_bracket(&mut self, group: &Open) {
        let message = format!("this `{}` closes nothing", self.cursor.written(0));
        let span = self.cursor.span(0);
        self.cursor
            .report(Fault::new(&span, message).help("remove it, or add its opening bracket"));
        // The one too many may be an earlier one, which has cut a node short.
        let line = self.cursor.text[..span.start].rfind('\n').map_or(0, |end| end + 1);
        let first = if group.style == Style::Entries { self.item_start } else { group.start };
        self.cursor.damage.doubt(line.max(first).min(span.start)..span.end);
        self.cursor.take();
        self.cursor.eat(TokenKind::Comma);
    }

    /// Whether the `closer` that is next would end `group` too soon.
    fn is_early(&self, group: &Open, closer: Mark, is_spare: bool) -> bool {
        // A bracket that is missing elsewhere may have evened the count.
        let is_plain = !closer.starts_line && self.signs_of_more(group) == [true; 2];
        is_plain || (is_spare && self.goes_on(group))
    }

    /// Whether what follows the closing bracket that is next seems to be more of `group`.
    fn goes_on(&self, group: &Open) -> bool {
        self.signs_of_more(group).contains(&true)
    }

    /// Whether it is indented as an item of `group`, and whether it cannot be one of the group outside.
    fn signs_of_more(&self, group: &Open) -> [bool; 2] {
        let ahead = 1 + usize::from(self.cursor.kind(1) == Some(TokenKind::Comma));
        let next = self.cursor.mark(ahead).filter(|_| self.key_style(ahead) == Some(group.style));
        let Some(next) = next else { return [false; 2] };
        let outer = self.open.iter().rev().nth(1);
        let is_deeper = next.starts_line && next.indent > group.mark.indent && group.is_indented;
        [is_deeper, outer.is_none_or(|outer| outer.style != group.style)]
    }

    /// Whether `next` belongs to a group further out.
    fn is_outside(&self, group: &Open, next: Mark) -> bool {
        let outer = &self.open[..self.open.len() - 1];
        let is_lacking = self.lacks_closer(group.bracket);
        let has_left = next.starts_line && group.is_indented && next.indent <= group.mark.indent;
        match (next.kind, self.key_style(0)) {
            (TokenKind::Close(found), _) => {
                let lines_up = |it: &Open| it.bracket == found && it.mark.indent == next.indent;
                let is_further_out = has_left && next.indent < group.mark.indent;
                is_further_out && is_lacking && outer.iter().any(lines_up)
            }
            (_, Some(style)) if style == group.style => {
                let lines_up = |it: &Open| it.style == style && it.mark.indent < next.indent;
                has_left && is_lacking && outer.last().is_some_and(lines_up)
            }
            (_, Some(style)) => {
                let is_deeper = next.starts_line && next.indent > group.mark.indent;
                (has_left || (is_lacking && !is_deeper)) && outer.iter().any(|it| it.style == style)
            }
            _ => has_left && is_lacking && outer.last().is_some_and(|it| it.style == Style::Values),
        }
    }

    #[cold]
    fn never_closed(&mut self, group: &Open) {
        let help = format!("end it with `{}`", group.closer());
        if !group.is_wrong {
            self.cursor.report(Fault::new(&group.span, "this bracket is never closed").help(help));
        }
        self.surplus[group.bracket as usize] -= 1;
        // Its closing bracket may have gone to a group inside it, along with some of its items.
        let inside = &self.cursor.text[group.span.start..self.cursor.end().max(group.span.start)];
        let length = inside.find('\n').unwrap_or(inside.len());
        self.cursor.damage.doubt(group.start..group.span.start + length);
        self.has_left_group = true;
    }

    /// Passes over the rest of an item, with any brackets in it.
    #[cold]
    pub(super) fn skip_item(&mut self) -> Span {
        let (mut count, mut depth) = (0, 0_usize);
        while let Some(next) = self.cursor.mark(count) {
            let is_item = count > 0 && next.starts_line && self.key_style(count).is_some();
            let has_left = self.open.last().is_some_and(|it| next.indent <= it.mark.indent);
            match next.kind {
                _ if is_item && (depth == 0 || has_left) => break,
                TokenKind::Comma if depth == 0 => break,
                TokenKind::Open(_) => depth += 1,
                TokenKind::Close(_) if depth > 0 => depth -= 1,
                TokenKind::Close(found) if self.lacks_opener(found) && !next.starts_line => {
                    self.surplus[found as usize] += 1;
                }
                TokenKind::Close(_) => break,
                _ => {}
            }
            count += 1;
        }
        self.doubt_group();
        self.cursor.skip(count)
    }

    /// Notes that the innermost group may have lost an item.
    pub(super) fn doubt_group(&mut self) {
        if let Some(group) = self.open.last() {
            self.cursor.damage.doubt(group.start..group.span.end);
        }
    }
}

//! The parts of a text that mistakes of syntax have put in doubt.

use std::collections::HashSet;

use crate::source::Span;

/// An error in such a part may well go once the syntax is mended, so it is not reported.
#[derive(Clone, Debug, Default)]
pub(crate) struct Damage {
    spans: Vec<Span>,
    /// Any of these may be the name of something that was lost.
    words: HashSet<String>,
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !unicode_ident::is_xid_continue(c)).filter(|word| !word.is_empty())
}

impl Damage {
    pub fn doubt(&mut self, span: Span) {
        self.spans.push(span.start..span.end.max(span.start + 1));
    }

    /// Notes text that could not be read.
    pub fn lose(&mut self, text: &str, span: Span) {
        self.words.extend(words(&text[span.clone()]).map(str::to_owned));
        self.doubt(span);
    }

    /// Whether `span` starts in a doubtful part, or names something that may be defined in one.
    pub fn explains(&self, text: &str, span: &Span) -> bool {
        let written = text.get(span.clone()).filter(|written| !written.contains(['(', '[', '{']));
        let name = written.and_then(|written| words(written).next());
        let is_lost = |name: &str| !name.starts_with(char::is_numeric) && self.words.contains(name);
        self.spans.iter().any(|doubt| doubt.contains(&span.start)) || name.is_some_and(is_lost)
    }
}

//! The names in a formula of pixels.

use std::collections::HashSet;
use std::ops::Range;

use texgraph_node::api::formula::Term;
use texgraph_node::api::hint;
use texgraph_node::engine::BUILT_IN_NAMES;

use super::{Document, splits};
use crate::Diagnostics;
use crate::fault::Fault;
use crate::formula::{self, Formula};
use crate::source::Span;
use crate::syntax::Name;

/// A setting that holds a formula of pixels.
pub(crate) struct Code {
    /// Of the string, in the file.
    pub span: Span,
    pub text: String,
    pub terms: Formula,
    /// In the order of the terms.
    pub reads: Vec<Read>,
    /// Their spans count in `text`. They wait until the node is built, since a stand-in that `Use`
    /// replaces may have any.
    pub faults: Vec<Fault>,
}

/// A variable that stands for a picture.
pub(crate) struct Read {
    /// The variable, and any members that are part of a name with dots in it.
    pub terms: Range<usize>,
    pub name: String,
    pub target: Target,
}

#[derive(Clone, Copy)]
pub(crate) enum Target {
    /// One of the node's own `inputs`.
    Listed,
    /// A named node.
    Entry(usize),
}

impl Code {
    /// A variable is the formula's own value, else one of the `listed` inputs, else built in, and
    /// only then a named node.
    pub fn read(
        span: Span,
        text: String,
        listed: &[&Name],
        document: &Document,
        most_bytes: usize,
    ) -> Self {
        let (terms, faults) = if text.len() > most_bytes {
            let message = format!("the formula is past the limit of {most_bytes} bytes");
            (Vec::new(), vec![Fault::new(&(0..text.len()), message)])
        } else {
            formula::parse(&text)
        };
        let mut code = Self { span, text, terms, reads: Vec::new(), faults };
        code.resolve(&listed.iter().map(|name| name.text.as_str()).collect(), document);
        code
    }

    /// The members after `read` that seem to be ports. Only compiling tells a port called `a` from
    /// the channel.
    pub fn ports_after(&self, read: &Read) -> Vec<&str> {
        let members = self.terms[read.terms.end..].iter().map_while(|(term, _)| match term {
            Term::Member(member) if !is_channels(member) => Some(member.as_str()),
            _ => None,
        });
        members.collect()
    }

    fn resolve(&mut self, listed: &HashSet<&str>, document: &Document) {
        let (mut own, mut unknown) = (HashSet::new(), HashSet::new());
        for (index, (term, span)) in self.terms.iter().enumerate() {
            let name = match term {
                Term::Assign(name) => {
                    own.insert(name.as_str());
                    continue;
                }
                Term::Variable(name) if !own.contains(name.as_str()) => name.as_str(),
                _ => continue,
            };
            let members = self.terms[index + 1..].iter().map_while(|(term, _)| match term {
                Term::Member(member) => Some(member.as_str()),
                _ => None,
            });
            let path = std::iter::once(name).chain(members).collect::<Vec<_>>().join(".");
            let found = match splits(&path).find(|(head, _)| listed.contains(head)) {
                Some((_, rest)) => Some((Target::Listed, rest)),
                None if BUILT_IN_NAMES.contains(&name) => continue,
                None => document.find(&path).map(|(entry, rest)| (Target::Entry(entry), rest)),
            };
            if let Some((target, rest)) = found {
                let name = path[..path.len() - rest.map_or(0, |rest| rest.len() + 1)].to_owned();
                let terms = index..index + 1 + name.matches('.').count();
                self.reads.push(Read { terms, name, target });
            } else if unknown.len() < Diagnostics::MOST && unknown.insert(name) {
                let known = own.iter().chain(listed).copied().chain(BUILT_IN_NAMES);
                self.faults.push(unknown_name(name, span, known, document));
            }
        }
    }
}

/// Whether a member could pick channels, as `.rgb` does.
pub(crate) fn is_channels(member: &str) -> bool {
    member.len() <= 4 && member.chars().all(|c| "rgbaxyzw".contains(c))
}

fn unknown_name<'a>(
    name: &str,
    span: &Span,
    known: impl Iterator<Item = &'a str>,
    document: &'a Document,
) -> Fault {
    let help = if document.parameters.iter().any(|parameter| parameter.name == name) {
        format!("the parameter is written `${name}`")
    } else {
        let mut known: Vec<&str> = known.collect();
        known.sort_unstable();
        hint(name, "names", known.into_iter().chain(document.named.iter().map(|it| &*it.text)))
    };
    Fault::new(span, format!("there is no input or value `{name}`, nor a node of that name"))
        .help(help)
}

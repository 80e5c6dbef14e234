//! Readies a formula of pixels for its node: parameters become values, and names become pictures.

use texgraph_node::api::Color;
use texgraph_node::api::formula::Term;
use texgraph_node::declare::Field;

use super::fields::{Fields, Others};
use super::instance::{Failed, Id, Settled};
use crate::fault::Fault;
use crate::resolve::{Code, Given, Target};
use crate::source::Span;
use crate::syntax::{Shape, span_in_string};

impl Fields<'_> {
    pub fn code(
        &mut self,
        field: &Field,
        code: &Code,
        (given, settled): Others,
    ) -> Result<Settled, Failed> {
        let mut faults = code.faults.clone();
        let mut outcome = self.check_listed_names(given);
        let (mut terms, mut pictures) = (Vec::new(), Vec::<(String, Id)>::new());
        let (mut reads, mut next) = (code.reads.iter().peekable(), 0);
        while let Some((term, span)) = code.terms.get(next) {
            let Some(read) = reads.next_if(|read| read.terms.start == next) else {
                next += 1;
                match self.settle(term, span) {
                    Ok(term) => terms.push((term, span.clone())),
                    Err(fault) => faults.push(fault),
                }
                continue;
            };
            next = read.terms.end;
            let id = match read.target {
                Target::Entry(entry) => self.results[entry],
                Target::Listed => listed(settled, &read.name),
            };
            let is_listed = matches!(read.target, Target::Listed);
            // The formula was not written for the ports of whatever replaces a stand-in.
            let is_replaced = |&(replaced, _): &(usize, Id)| matches!(read.target, Target::Entry(entry) if entry == replaced);
            let channels_first = is_listed || self.scope.replaced.iter().any(is_replaced);
            let picture = id.map_err(Fault::from).and_then(|id| {
                self.take_ports((read.name.clone(), id), channels_first, &code.terms, &mut next)
            });
            let span = span.start..code.terms[next - 1].1.end;
            match picture {
                Ok((name, id)) => {
                    let is_own_input = is_listed && name == read.name;
                    if !is_own_input && pictures.iter().all(|(known, _)| *known != name) {
                        pictures.push((name.clone(), id));
                    }
                    if self.compiler.instances[id].ports.is_whole_material() {
                        faults
                            .extend(self.one_picture(field, id, &self.in_file(code, &span)).err());
                    }
                    terms.push((Term::Variable(name), span));
                }
                Err(fault) => faults.push(fault),
            }
        }
        for fault in faults.into_iter().take(crate::Diagnostics::MOST) {
            let fault = Fault { span: self.in_file(code, &fault.span), ..fault };
            outcome = Err(self.report(fault.about(format_args!("`{}`", field.name))));
        }
        outcome.map(|()| Settled::Code(terms, pictures))
    }

    fn in_file(&self, code: &Code, span: &Span) -> Span {
        span_in_string(self.scope.document.file.text(), &code.span, &code.text, span)
    }

    fn check_listed_names(&mut self, given: &[Option<Given>]) -> Result<(), Failed> {
        let is_name = |name: &str| {
            name.starts_with(|c| c == '_' || unicode_ident::is_xid_start(c))
                && name.chars().all(unicode_ident::is_xid_continue)
        };
        for (field, given) in self.declaration.fields.iter().zip(given) {
            let Some(Given::Inputs(_, inputs)) = given else { continue };
            if let Some((name, _)) =
                inputs.iter().find(|(name, _)| !name.text.split('.').all(is_name))
            {
                let message =
                    format!("`{}`: a formula cannot spell the name {:?}", field.name, name.text);
                let help = "use letters, digits and `_`, and start with a letter";
                return Err(self.report(Fault::new(&name.span, message).help(help)));
            }
        }
        Ok(())
    }

    /// A term with any parameter in it replaced by its value.
    fn settle(&mut self, term: &Term, span: &Span) -> Result<Term, Fault> {
        let Term::Parameter(name) = term else { return Ok(term.clone()) };
        let shape = self.scope.params.get(name, span, &mut self.varying)?;
        let value = match shape {
            Shape::Number(number) => Some(Term::Setting(*number)),
            Shape::Bool(flag) => Some(Term::Setting(f64::from(*flag))),
            Shape::Text(text) => Color::parse(text).map(Term::Color),
            _ => None,
        };
        value.ok_or_else(|| {
            Fault::new(span, format!("`${name}` is {}, not a number or a colour", shape.describe()))
        })
    }

    /// Follows the members from `next` on for as long as they are ports rather than channels.
    /// Where one could be either, `channels_first` settles it for the first member.
    fn take_ports(
        &mut self,
        (mut name, mut id): (String, Id),
        mut channels_first: bool,
        terms: &[(Term, Span)],
        next: &mut usize,
    ) -> Result<(String, Id), Fault> {
        while let Some((Term::Member(member), span)) = terms.get(*next) {
            let ports = &self.compiler.instances[id].ports;
            let is_channels = crate::resolve::is_channels(member);
            if ports.names.is_empty() || (is_channels && (channels_first || !ports.has(member))) {
                break;
            }
            id = self.compiler.follow(id, &name, member, span)?;
            (name, channels_first) = (format!("{name}.{member}"), false);
            *next += 1;
        }
        Ok((name, id))
    }
}

/// The input that the node lists under this name.
fn listed(settled: &[Result<Settled, Failed>], name: &str) -> Result<Id, Failed> {
    let inputs = settled.iter().flat_map(|settled| match settled {
        Ok(Settled::Inputs(inputs)) => &inputs[..],
        _ => &[],
    });
    inputs.into_iter().find(|(known, _)| known == name).map(|&(_, id)| id).ok_or(Failed)
}

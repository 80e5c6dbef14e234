//! Adding, connecting, naming and removing nodes.

use super::layout::{self, INDENT};
use super::template::{NEUTRAL, Template};
use super::{EditError, Editor, Outline, Place, Result, kind, members, missing, place, quoted};

/// A new node that would pass this column gets a line for each field.
const WIDTH: usize = 100;

impl Editor {
    /// Adds a named node that nothing reads yet, and gives its place.
    pub fn add(&mut self, kind: &str) -> Result<Place> {
        self.all_or_nothing(|editor| {
            let template = editor.template(kind, None)?;
            editor.add_named(kind, &template, None)
        })
    }

    /// Puts a filter between `node` and all that reads it, and gives the filter's place.
    pub fn insert_after(&mut self, node: &[String], kind: &str) -> Result<Place> {
        self.all_or_nothing(|editor| {
            let outline = editor.outline();
            let index = outline.index(node)?;
            let Some(name) = outline.nodes[index].name() else { return editor.wrap(node, kind) };
            let template = editor.template(kind, Some(&quoted(name)))?;
            // Named nodes come first in an outline, in the order of the file.
            let filter = editor.add_named(kind, &template, Some(index + 1))?;
            editor.redirect(&outline, index, &quoted(&filter[1]))?;
            Ok(filter)
        })
    }

    /// Makes the input or output at `input` read `node`, and gives that node's place, since it may
    /// need a name for this. A nested node that loses its reader is kept under a name too.
    pub fn connect(&mut self, node: &[String], input: &[String]) -> Result<Place> {
        self.all_or_nothing(|editor| {
            let outline = editor.outline();
            let index = outline.index(node)?;
            if outline.depends_on(index, input) {
                return Err(EditError::Refused("a node cannot read its own result".to_owned()));
            }
            if node == input {
                return Ok(node.to_vec());
            }
            let node = editor.name(node, None)?;
            editor.set_aside(input)?;
            editor.write(input, &quoted(&node[1]))?;
            Ok(node)
        })
    }

    /// Leaves an input out, or makes it a constant if it is required. A nested node is kept under
    /// a name.
    pub fn disconnect(&mut self, input: &[String]) -> Result<()> {
        self.all_or_nothing(|editor| {
            let outline = editor.outline();
            let found = outline.inputs().find(|known| known.place == input);
            let required = found.ok_or_else(|| missing("input", input))?.required;
            editor.set_aside(input)?;
            editor.empty(input, required)
        })
    }

    /// Removes a node. What read it reads its first connected input instead, and other nodes
    /// nested in it are kept under names.
    pub fn remove(&mut self, node: &[String]) -> Result<()> {
        self.all_or_nothing(|editor| {
            let outline = editor.outline();
            let index = outline.index(node)?;
            let mut connected = outline.nodes[index].inputs.iter().filter(|i| i.source.is_some());
            let heir = connected.next();
            for input in connected {
                editor.set_aside(&input.place)?;
            }
            let is_named = outline.nodes[index].name().is_some();
            if let Some(heir) = heir {
                let margin = layout::indent(&editor.text, editor.get(node)?.span.start);
                let text = layout::moved(&editor.text, editor.get(&heir.place)?, margin);
                if !is_named || heir.value.is_none() {
                    return editor.write(node, &text);
                }
                editor.redirect(&outline, index, &text)?;
            } else {
                for reader in outline.inputs().filter(|input| input.source == Some(index)) {
                    editor.empty(&reader.place, reader.required)?;
                }
            }
            if is_named { editor.delete(node) } else { Ok(()) }
        })
    }

    /// Removes an output, and keeps its node.
    pub fn remove_output(&mut self, name: &str) -> Result<()> {
        self.all_or_nothing(|editor| {
            let output = place(["outputs", name]);
            editor.get(&output)?;
            if editor.outline().outputs.len() == 1 {
                return Err(EditError::Refused("a graph needs at least one output".to_owned()));
            }
            editor.set_aside(&output)?;
            editor.delete(&output)
        })
    }

    /// Gives a node a name, or another name, and gives its new place.
    pub fn rename(&mut self, node: &[String], name: &str) -> Result<Place> {
        self.all_or_nothing(|editor| {
            let outline = editor.outline();
            let index = outline.index(node)?;
            if outline.nodes[index].name().is_none() {
                editor.check_name("nodes", name)?;
                return editor.name(node, Some(name));
            }
            editor.rename_entry("nodes", &node[1], name)?;
            editor.redirect(&outline, index, &quoted(name))?;
            Ok(place(["nodes", name]))
        })
    }

    /// Gives an output another name.
    pub fn rename_output(&mut self, old: &str, new: &str) -> Result<()> {
        self.all_or_nothing(|editor| {
            editor.wrap_in_graph()?;
            editor.rename_entry("outputs", old, new)
        })
    }

    fn check_name(&self, map: &str, name: &str) -> Result<()> {
        let reason = if name.is_empty() || name.starts_with(['#', '$']) {
            "a name cannot be empty, or start with `#` or `$`".to_owned()
        } else if self.find(&place([map, name])).is_some() {
            format!("the name {name:?} is taken")
        } else {
            return Ok(());
        };
        Err(EditError::Refused(reason))
    }

    fn rename_entry(&mut self, map: &str, old: &str, new: &str) -> Result<()> {
        self.check_name(map, new)?;
        let entry = members(self.get(&place([map]))?).iter().find(|(name, _)| name.text == old);
        let (name, _) = entry.ok_or_else(|| missing("entry", &place([map, old])))?;
        self.splice(vec![(name.span.clone(), quoted(new))])
    }

    fn template(&self, kind: &str, input: Option<&str>) -> Result<Template> {
        let declaration = self.catalogue.get(kind).ok_or_else(|| {
            EditError::Refused(format!("there is no node `{kind}`: {}", self.catalogue.hint(kind)))
        })?;
        Template::new(declaration, input)
            .ok_or_else(|| EditError::Refused(format!("`{kind}` has no input to connect")))
    }

    /// A free place under `nodes`, such as `normal_map_2`.
    fn free_place(&self, kind: &str) -> Place {
        let stem = texgraph_node::engine::snake_case(kind);
        let mut free = place(["nodes", &stem]);
        for number in 2.. {
            if self.find(&free).is_none() {
                break;
            }
            free[1] = format!("{stem}_{number}");
        }
        free
    }

    fn add_named(&mut self, kind: &str, node: &Template, index: Option<usize>) -> Result<Place> {
        let (place, line) = (self.free_place(kind), node.on_one_line());
        self.create_at(&place, &line, index)?;
        let span = self.get(&place)?.span.clone();
        if layout::column(&self.text, span.end) > WIDTH {
            self.write(&place, &node.tall(layout::indent(&self.text, span.start)))?;
        }
        Ok(place)
    }

    fn wrap(&mut self, node: &[String], kind: &str) -> Result<Place> {
        let inner = self.get(node)?;
        let mut text = self.template(kind, Some(&self.text[inner.span.clone()]))?.on_one_line();
        if text.contains('\n') || layout::column(&self.text, inner.span.start) + text.len() > WIDTH
        {
            let margin = layout::indent(&self.text, inner.span.start);
            let inner = layout::moved(&self.text, inner, &format!("{margin}{INDENT}"));
            text = self.template(kind, Some(&inner))?.tall(margin);
        }
        self.write(node, &text)?;
        Ok(node.to_vec())
    }

    /// Moves a nested node under `nodes`, and leaves its name behind.
    fn name(&mut self, node: &[String], name: Option<&str>) -> Result<Place> {
        if matches!(node, [nodes, _] if nodes == "nodes") {
            return Ok(node.to_vec());
        }
        let kind = kind(self.get(node)?).ok_or_else(|| missing("node", node))?;
        let named = name.map_or_else(|| self.free_place(kind), |name| place(["nodes", name]));
        self.create_at(&named, NEUTRAL, None)?;
        let (from, to) = (self.get(node)?, self.get(&named)?);
        let text = layout::moved(&self.text, from, layout::indent(&self.text, to.span.start));
        self.splice(vec![(from.span.clone(), quoted(&named[1])), (to.span.clone(), text)])?;
        Ok(named)
    }

    fn set_aside(&mut self, input: &[String]) -> Result<()> {
        if self.find(input).and_then(kind).is_some() {
            self.name(input, None)?;
        }
        Ok(())
    }

    fn empty(&mut self, input: &[String], required: bool) -> Result<()> {
        if required { self.write(input, NEUTRAL) } else { self.delete(input) }
    }

    /// Writes `text` in each input that reads `node` in `outline`.
    fn redirect(&mut self, outline: &Outline, node: usize, text: &str) -> Result<()> {
        let readers = outline.inputs().filter(|input| input.source == Some(node));
        let change = |place| Ok((self.get(place)?.span.clone(), text.to_owned()));
        self.splice(readers.map(|input| change(&input.place)).collect::<Result<_>>()?)
    }
}

impl Outline {
    fn index(&self, place: &[String]) -> Result<usize> {
        let index = self.nodes.iter().position(|node| node.place == place);
        index.ok_or_else(|| missing("node", place))
    }
}

//! The settings of `Graph(..)` itself.

use texgraph_node::Limits;
use texgraph_node::declare::{Field, FieldType, Value, Wrap};

use super::params::Params;
use super::values;
use crate::Diagnostics;
use crate::fault::Fault;
use crate::resolve::Document;
use crate::syntax::{Shape, Syntax};

pub(super) struct Settings<'a> {
    pub document: &'a Document,
    pub params: &'a Params,
    pub errors: &'a mut Diagnostics,
    /// Whether any value so far depends on `$time`.
    pub varying: bool,
}

impl Settings<'_> {
    fn read<T: FieldType>(&mut self, field: Field, syntax: Option<&Syntax>) -> Option<T> {
        let value: Result<Value, Fault> =
            values::setting(&field, syntax?, self.params, &Limits::default(), &mut self.varying);
        let value =
            value.map_err(|fault| self.errors.report(&self.document.file, fault.about("Graph")));
        T::from_value(value.ok()?)
    }

    pub fn size(&mut self, side: usize) -> Option<(usize, usize)> {
        let size = self.document.size.as_ref().filter(|size| !size.shape.is_none())?;
        let is_pair = matches!(
            self.params.settle(size, &mut false),
            Ok(Syntax { shape: Shape::List(_), .. })
        );
        if is_pair {
            self.read(
                Field::new::<(usize, usize)>("size", "", &[]).range(1, side as f64),
                Some(size),
            )
        } else {
            let field = Field::new::<usize>("size", "", &[]).range(1, side as f64);
            self.read(field, Some(size)).map(|side| (side, side))
        }
    }

    pub fn seed(&mut self) -> u64 {
        // Numbers in a graph are `f64`, which holds every whole number below 2^53.
        let field = Field::new::<u32>("seed", "", &[]).range(0, ((1_u64 << 53) - 1) as f64);
        self.read::<f64>(field, self.document.seed.as_ref()).map_or(0, |seed| seed as u64)
    }

    pub fn wrap(&mut self) -> [bool; 2] {
        let wrap = self.read(Field::new::<Wrap>("wrap", "", &[]), self.document.wrap.as_ref());
        match wrap.unwrap_or(Wrap::Both) {
            Wrap::X => [true, false],
            Wrap::Y => [false, true],
            Wrap::None => [false, false],
            _ => [true, true],
        }
    }
}

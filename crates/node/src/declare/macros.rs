//! The syntax of declarations.

/// Declares a node: a struct with a field for each input and setting, its `declaration()`, and
/// a builder that starts with `new()`.
///
/// A field is `name: Type`, then `= default` in RON, then `=>` and calls on its
/// [`Field`](crate::declare::Field). Calls on the [`Declaration`](crate::Declaration)
/// follow the closing brace. The doc comments are what users read.
///
/// ```
/// use texgraph::node::*;
///
/// node! {
///     /// Raises each value to a power.
///     Gamma {
///         /// The texture to change.
///         input: Signal,
///         /// Above 1 darkens.
///         power: f32 = 2.2 => range(0.01, 100).slider(0.2, 5),
///     } => example("Gamma(input: Perlin)")
/// }
///
/// impl Node for Gamma {
///     fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
///         Ok(builder.each_channel([self.input], move |[value]| math::pow(value, self.power)))
///     }
/// }
///
/// let loader = texgraph::Loader::default().node(Gamma::declaration());
/// assert!(loader.catalogue().get("Gamma").is_some());
/// ```
#[macro_export]
macro_rules! node {
    (
        $(#[doc = $doc:expr])+
        $name:ident {$(
            $(#[doc = $field_doc:expr])+
            $field:ident: $type:ty $(= $default:expr)? $(=> $($tune:ident($($arg:expr),*)).+)?,
        )*} $(=> $($describe:ident($($detail:expr),* $(,)?)).+)?
    ) => {
        $(#[doc = $doc])+
        pub struct $name<S: $crate::declare::Stage = $crate::declare::Settled> {
            $($field: S::Field<$type>,)*
        }

        #[allow(dead_code, reason = "a private node may be used from RON alone")]
        impl $name<$crate::declare::Draft> {
            /// The node with nothing given yet.
            pub fn new() -> Self {
                Self { $($field: None,)* }
            }

            $(
                $(#[doc = $field_doc])+
                $(#[doc = concat!("\n\nThe default is `", stringify!($default), "`.")])?
                #[must_use]
                pub fn $field(
                    mut self,
                    value: impl $crate::declare::Arg<<$type as $crate::declare::FieldType>::Class>,
                ) -> Self {
                    self.$field = Some($crate::declare::Literal::to_ron(&value));
                    self
                }
            )*
        }

        impl Default for $name<$crate::declare::Draft> {
            fn default() -> Self {
                Self::new()
            }
        }

        impl $crate::declare::Literal for $name<$crate::declare::Draft> {
            fn to_ron(&self) -> String {
                $crate::declare::write_node(stringify!($name), &[$((stringify!($field), &self.$field)),*])
            }
        }

        impl $crate::declare::Arg<$crate::declare::Input> for $name<$crate::declare::Draft> {}

        impl $name {
            /// What the catalogue knows about this node.
            pub fn declaration() -> $crate::Declaration {
                let fields = vec![$(
                    $crate::declare::Field::new::<$type>(
                        stringify!($field),
                        concat!($($field_doc, "\n"),+),
                        &[$(stringify!($default))?],
                    )$($(.$tune($($arg),*))+)?,
                )*];
                $crate::Declaration::new(
                    stringify!($name),
                    concat!($($doc, "\n"),+),
                    fields,
                    |values, builder| {
                        let mut values = values.into_iter();
                        let node = Self {$(
                            $field: values
                                .next()
                                .and_then($crate::declare::FieldType::from_value)
                                .expect("a value is checked against its field's kind"),
                        )*};
                        $crate::api::Node::build(node, builder)
                    },
                )$($(.$describe($($detail),*))+)?
            }
        }
    };
}

/// Declares an enum that can be the type of a setting.
///
/// ```
/// texgraph::node::choice! {
///     /// Which way the grain runs.
///     pub enum Grain {
///         /// Along the rows.
///         Across,
///         /// Along the columns.
///         Down,
///     }
/// }
/// ```
#[macro_export]
macro_rules! choice {
    (
        $(#[doc = $doc:expr])*
        $visibility:vis enum $name:ident {$($(#[doc = $variant_doc:expr])+ $variant:ident,)+}
    ) => {
        $(#[doc = $doc])*
        #[doc = "\n\nThe values of a node's setting."]
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        $visibility enum $name {
            $($(#[doc = $variant_doc])+ $variant,)+
        }

        impl $crate::declare::Literal for $name {
            fn to_ron(&self) -> String {
                format!("{self:?}")
            }
        }

        impl $crate::declare::Arg<$name> for $name {}

        impl $crate::declare::FieldType for $name {
            type Class = Self;

            fn kind() -> $crate::declare::Kind {
                const CHOICES: &[$crate::declare::Choice] = &[$($crate::declare::Choice::new(
                    stringify!($variant),
                    concat!($($variant_doc),+),
                )),+];
                $crate::declare::Kind::Choice(CHOICES)
            }

            fn from_value(value: $crate::declare::Value) -> Option<Self> {
                match value {
                    $crate::declare::Value::Choice(index) => [$(Self::$variant),+].get(index).copied(),
                    _ => None,
                }
            }
        }
    };
}

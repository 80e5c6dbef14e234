mod functions;
mod lower;
mod machine;
mod op;
mod seams;

use crate::formula;
use crate::prelude::*;
use lower::Lowering;
use machine::Machine;

node! {
    /// A formula, worked out for each pixel.
    ///
    /// It reads its inputs by name, `$parameters`, the position `x` and `y`, `aspect` (the height
    /// over the width), `pi` and `tau`. Lines such as `t = a * 2;` before the result name values of
    /// their own. One number gives gray; three give colour, with the alpha of the first colour input
    /// that has any; four set alpha too. Channels are picked as `c.r`, `c.a` or `uv.xy`.
    ///
    /// The operators are `+ - * / % ^`, comparisons, `&& || !` and `test ? a : b`. The functions
    /// work channel by channel, with angles in radians: `abs sign floor ceil round trunc fract sqrt
    /// exp exp2 log log2 pow sin cos tan asin acos atan atan2 tanh radians degrees min max mod step
    /// clamp saturate mix lerp smoothstep select`. For vectors there are `vec2 vec3 vec4 rgb rgba
    /// length distance dot cross normalize luma`. `random(a)` and `random(a, b)` hash numbers, such
    /// as a cell's id, to 0..1. Division by zero and the root of a negative number give 0.
    Expr {
        /// The formula.
        code: String,
        /// The textures that it reads. A list such as `["a", "b"]` takes named nodes as they are.
        inputs: Vec<(String, Signal)> = {},
        /// Whether three or four channels are colour. If left out, they are data only when the
        /// formula reads such data and no colour.
        color: Option<bool>,
        /// Picks other values of `random`.
        seed: Seed = 0,
    } => example(r#"Expr(code: "0.5 + 0.5 * sin(tau * (3 * x + 4 * n))", inputs: {"n": Fractal(scale: 3)})"#)
}

impl Node for Expr {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let limit = builder.limits().formula_bytes;
        if self.code.len() > limit {
            return Err(Problem::new(
                "code",
                format!("the formula is past the limit of {limit} bytes"),
            ));
        }
        let is_name = |name: &str| {
            name.starts_with(|c| c == '_' || unicode_ident::is_xid_start(c))
                && name.chars().all(unicode_ident::is_xid_continue)
        };
        if let Some((name, _)) = self.inputs.iter().find(|(name, _)| !is_name(name)) {
            return Err(Problem::new(
                "inputs",
                format!("a formula cannot spell the name {name:?}"),
            )
            .help("use letters, digits and `_`, and start with a letter"));
        }
        let terms = formula::parse(&self.code).map_err(lower::problem)?;
        let salt = builder.random(self.seed, "expr").unit() as f32;
        let mut lowering = Lowering::new(&self.inputs, builder.frame().aspect() as f32, salt);
        let result = lowering.lower(builder, terms)?;
        let mut channels = result.channels;
        if channels.len() == 2 {
            return Err(Problem::new(
                "code",
                "the result has 2 channels, and a texture has 1, 3 or 4",
            )
            .help("add a third, as in `vec3(uv, 0)`"));
        }
        if channels.len() == 3 {
            channels.extend(lowering.first_alpha());
        }
        let reads_data = self
            .inputs
            .iter()
            .any(|(_, input)| matches!(input.format(), Format::Xyz | Format::Xyzw));
        let color = self.color.unwrap_or(result.color || !reads_data);
        let format = if channels.len() == 1 {
            builder.refuse(&["color"], "when the result is one number")?;
            Format::Gray
        } else {
            Format::wide(color, channels.len() == 4)
        };
        let machine = Machine::new(&lowering.values, &channels);
        builder.breaks_seams(Axis::BOTH.map(|axis| {
            machine.reads_position[axis as usize]
                && seams::breaks(&lowering.values, &channels, axis)
        }));
        let step = builder.step(format).inputs(self.inputs.iter().map(|(_, input)| *input));
        Ok(step.cost(machine.cost()).tiles(move |tile, out| machine.run(tile, out)))
    }
}

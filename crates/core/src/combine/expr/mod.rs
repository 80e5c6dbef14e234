mod functions;
mod lower;
mod machine;
mod op;
mod seams;

use crate::prelude::formula::Code;
use crate::prelude::*;
use lower::Lowering;
use machine::Machine;

node! {
    /// A formula, worked out for each pixel.
    ///
    /// It reads named nodes and their ports (`wall.id`), `$parameters`, colours (`#b5651d`), the
    /// position `x` and `y`, `aspect` (the height over the width), `pi` and `tau`. Lines such as
    /// `t = a * 2;` before the result name values of their own. Those, `inputs` and the built-in
    /// names come before any node of the same name.
    ///
    /// One number gives gray; three give colour, with the alpha of the first colour input that has
    /// any; four set alpha too. Channels are picked as `c.r`, `c.a` or `uv.xy`.
    ///
    /// The operators are `+ - * / % ^`, comparisons, `&& || !` and `test ? a : b`. The functions
    /// work channel by channel, with angles in radians: `abs sign floor ceil round trunc fract sqrt
    /// exp exp2 log log2 pow sin cos tan asin acos atan atan2 tanh radians degrees min max mod step
    /// clamp saturate mix lerp smoothstep select`. For vectors there are `vec2 vec3 vec4 rgb rgba
    /// length distance dot cross normalize luma`. `random(a)` and `random(a, b)` hash numbers, such
    /// as a cell's id, to 0..1. `min` and `max` take any number of values. Division by zero
    /// and the root of a negative number give 0.
    Expr {
        /// The formula.
        code: Code,
        /// Textures under names of the formula's own.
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
        let inputs = [self.inputs, self.code.reads].concat();
        let salt = builder.random(self.seed, "expr").unit() as f32;
        let mut lowering = Lowering::new(&inputs, builder.frame().aspect() as f32, salt);
        let result = lowering.lower(self.code.terms)?;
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
        let reads_data =
            inputs.iter().any(|(_, input)| matches!(input.format(), Format::Xyz | Format::Xyzw));
        let color = self.color.unwrap_or(result.color || !reads_data);
        let format = if channels.len() == 1 {
            builder.idle(&["color"], "when the result is one number");
            Format::Gray
        } else {
            Format::wide(color, channels.len() == 4)
        };
        let machine = Machine::new(&lowering.values, &channels);
        builder.breaks_seams(Axis::BOTH.map(|axis| {
            machine.reads_position[axis as usize]
                && seams::breaks(&lowering.values, &channels, axis)
        }));
        let step = builder.step(format).inputs(inputs.iter().map(|(_, input)| *input));
        Ok(step.cost(machine.cost()).tiles(move |tile, out| machine.run(tile, out)))
    }
}

//! Nodes of one's own, which between them use all of `texgraph::node`.

use std::path::PathBuf;

use texgraph::declare::FieldType;
use texgraph::draft::{Literal, Map};
use texgraph::node::random::{Key, RowKey, Stream};
use texgraph::node::*;
use texgraph::nodes::Perlin;
use texgraph::{Diagnostics, Loader, Options, Program, SourceFile};

use super::frozen::{Fallible, hash_numbers, hash_outputs};

choice! {
    /// Which way the grain runs.
    pub enum Grain {
        /// Along the rows.
        Across,
        /// Along the columns.
        Down,
    }
}

node! {
    /// Noisy stripes.
    Stripes {
        /// How many.
        scale: Scale = 3 => range(1, 64).slider(1, 8),
        /// Which way they run. A field of this name is an ordinary setting.
        output: Grain = Across,
        /// Whether to add noise.
        noisy: bool = true,
        /// Picks other noise.
        seed: Seed = 0,
    } => example("Stripes(scale: 2)")
}

impl Node for Stripes {
    fn build(self, builder: &mut Builder<'_>) -> Result<Signal, Problem> {
        if !self.noisy {
            builder.refuse(&["seed"], "without noise")?;
        }
        let frame: Frame = builder.frame();
        let [across, down] = self.scale.cells(frame)?;
        let _: (f64, Option<f64>, u32) = (self.scale.across, self.scale.down, self.seed.0);
        let mut stream: Stream = builder.random(self.seed, "stripes");
        let (key, phase): (Key, f64) = (stream.key(), stream.unit());
        let (grain, noise) = (self.output, f32::from(self.noisy));
        builder.breaks_seams([grain == Grain::Down, false]);
        let step: StepBuilder<'_, '_> = builder.step(Format::Gray).cost(2.0);
        Ok(step.tiles(move |tile: &Tile<'_>, out: &mut PlanesMut<'_>| {
            vectorized!(tile.simd, {
                for (y, row) in tile.rows(out.gray()) {
                    let row_key: RowKey = key.row(y);
                    for (x, sample) in tile.rect.columns().zip(row) {
                        let turns = match grain {
                            Grain::Across => tile.frame.center(y) * down,
                            Grain::Down => tile.frame.center(x) * across,
                        };
                        let bits = random::derive(row_key.at(x as u32), 1) ^ key.at(x, y + 1);
                        let wave = math::sin_cos_turns((turns + phase) as f32).0;
                        *sample = wave + noise * random::unit(bits);
                    }
                }
            });
        }))
    }
}

node! {
    /// The mean of two pixels some way apart.
    Echo {
        /// What to read.
        input: Signal,
        /// How far apart, in pixels.
        by: (i32, i32) = (2, -1) => range(-9, 9),
        /// What lies beyond the frame.
        edge: Edge = Auto,
    }
}

impl Node for Echo {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let (input, (x, y)) = (builder.premultiplied(self.input, self.edge), self.by);
        let step = builder.step(input.format()).input(input);
        let step = step.around(input, self.edge, move |rect: Rect| rect.shift(x.into(), y.into()));
        let mixed = step.tiles(|tile, out| {
            for channel in 0..out.channels() {
                let (near, far): (Planes<'_>, Window<'_>) =
                    (tile.input(0), tile.window(1, channel));
                let near_rows = near.plane(channel).chunks(far.rect.width);
                for (index, ((_, row), near)) in
                    tile.rows(out.plane(channel)).zip(near_rows).enumerate()
                {
                    per_pixel!(tile.simd, [near, far.row(index)], [row], |[a, b]| [0.5 * (a + b)]);
                }
            }
        });
        Ok(builder.straight(mixed))
    }
}

node! {
    /// The running sum of each row.
    Sums {
        /// What to add up.
        input: Gray,
        /// Takes the place of `input`.
        other: Option<Signal>,
    }
}

impl Node for Sums {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let input: Gray = self.other.map_or(self.input, |other| builder.gray(other));
        builder.mends_seams();
        let step = builder.step(input.format()).input(Signal::from(input)).working_planes(1);
        Ok(step.whole(|whole: &Whole<'_>, out| {
            let width = whole.frame.size(Axis::X);
            let rows = out.gray().chunks_mut(width).zip(whole.input(0).gray().chunks(width));
            whole.each(rows, |(sums, row)| {
                if whole.cancelled() {
                    return;
                }
                vectorized!(whole.simd, {
                    let mut total = 0.0;
                    for (sum, value) in sums.iter_mut().zip(row) {
                        total += value;
                        *sum = total;
                    }
                });
            });
        }))
    }
}

node! {
    /// A tinted, weighted sum, with a field of each remaining type.
    Weigh {
        /// What to add.
        inputs: Vec<(String, Signal)> = {},
        /// The weight of each.
        weights: Vec<f32> = [1] => range(-4, 4).count(1, 3),
        /// Multiplies the sum.
        tint: Color = "#c84",
        /// Further tints, and their strengths.
        glazes: Vec<(f64, Color)> = [(0.5, "#fff")],
        /// Added to the sum.
        lift: Option<f64>,
        /// Added too.
        steps: u32 = 0,
        /// Divides the sum.
        parts: usize = 1 => range(1, 9),
        /// A remark, given back as a warning.
        note: Option<String>,
        /// Never read.
        path: Option<PathBuf>,
    }
}

impl Node for Weigh {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        if self.inputs.len() != self.weights.len() || self.path.is_some() {
            return Err(
                Problem::new("weights", "the counts differ").help("give one for each input")
            );
        }
        if let Some(note) = self.note {
            builder.warn(Problem::new("note", note));
        }
        let mut sum = builder.constant(self.lift.unwrap_or(0.0) as f32 + self.steps as f32);
        for ((name, input), weight) in self.inputs.into_iter().zip(self.weights) {
            let weight = weight * name.len() as f32 / self.parts as f32;
            sum = builder.each_channel([sum, input], move |[sum, value]| sum + weight * value);
        }
        let glaze = |(share, color): &(f64, Color)| *share as f32 * color.premultiplied()[0];
        let gain: f32 = self.glazes.iter().map(glaze).sum();
        let tint = builder.color(self.tint);
        Ok(builder.step(Format::Rgba).inputs([sum, tint]).tiles(move |tile, out| {
            for (channel, plane) in out.iter().take(3).enumerate() {
                let [sum, tint] = [0, 1].map(|index| tile.input(index).rgb()[channel]);
                per_pixel!(tile.simd, [sum, tint], [plane], |[sum, tint]| [sum * tint * gain]);
            }
            out.keep_alpha(tile.input(0));
        }))
    }
}

node! {
    /// Has a name, and fields, that later releases may want for themselves.
    Layer {
        /// What to scale.
        material: Signal,
        /// By how much.
        port: f32 = 2,
    }
}

impl Node for Layer {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let Self { material, port } = self;
        Ok(builder.each_channel([material], move |[value]| value * port))
    }
}

fn compile(text: &str) -> Result<Program, Diagnostics> {
    let nodes = [
        Stripes::declaration(),
        Echo::declaration(),
        Sums::declaration(),
        Weigh::declaration(),
        Layer::declaration().example("Layer(material: 1)"),
    ];
    let loader = nodes.into_iter().fold(Loader::default(), Loader::node);
    loader
        .parse(SourceFile::new("own.ron", text))?
        .compile(&Options::default().size(37, 23).seed(2))
}

#[test]
fn nodes_of_one_s_own_keep_their_bits() -> Fallible {
    let translucent = r##"Colorize(input: Perlin, stops: [(0.3, "#f002"), (0.7, "#08f")])"##;
    let typed = Weigh::new().inputs(Map::new().with("a", Perlin::new())).weights([2]).tint("#123");
    let mut hashes = Vec::new();
    for text in [
        "Stripes",
        &Stripes::new().scale((2, 5)).output(Grain::Down).seed(4).to_ron(),
        "Stripes(noisy: false)",
        &format!("Echo(input: {translucent})"),
        "Echo(input: Stripes, by: (-3, 4), edge: Mirror)",
        r##"Echo(input: "#c84", edge: Transparent)"##,
        &format!("Sums(input: {translucent})"),
        r##"Sums(input: 0, other: "#c84")"##,
        &typed.to_ron(),
        &format!(
            r#"Weigh(inputs: {{"a": {translucent}, "bb": White}}, weights: [1, -2], lift: 0.1, steps: 1, parts: 3)"#
        ),
        r#"Graph(nodes: {"n": Stripes}, outputs: {"a": Weigh(inputs: ["n"]), "b": Layer(material: "n")})"#,
    ] {
        hashes.push(hash_outputs(&compile(text)?)?);
    }
    assert_eq!(
        hashes.join(" "),
        "b0820f0ffc 691d46edbd cabab6fd8b b56fc81927 3cd32e2c90 2e7aeec703 \
         8e4160d464 a08861123e bc274075e0 a6c1e5fafd b02d22435e"
    );
    Ok(())
}

#[test]
fn nodes_of_one_s_own_are_checked() -> Fallible {
    for text in [
        "Stripes(scale: 65)",
        "Stripes(scale: 2.5)",
        "Stripes(output: Sideways)",
        "Stripes(noisy: false, seed: 1)",
        "Echo",
        "Weigh(weights: [1, 1, 1, 1])",
    ] {
        assert!(compile(text).is_err(), "{text}");
    }
    let errors = compile("Weigh(weights: [1])").unwrap_err().to_string();
    assert!(errors.contains("the counts differ") && errors.contains("give one for each input"));
    let noted = compile(r#"Weigh(inputs: {"a": 1}, note: "take care")"#)?;
    assert!(noted.warnings()[0].message.contains("take care"));
    for (text, seam) in [("Stripes(output: Down)", true), ("Sums(input: Ramp)", false)] {
        let program = compile(text)?;
        assert_eq!(program.nodes()[program.outputs()[0].1].seams[0].is_some(), seam, "{text}");
    }
    let (stripes, weigh) = (Stripes::declaration(), Weigh::declaration());
    assert_eq!(
        (stripes.example, &stripes.fields[0].slider),
        ("Stripes(scale: 2)", &Some(1.0..=8.0))
    );
    assert_eq!(weigh.fields[1].count, 1..=3);
    let _: <Grain as FieldType>::Class = Grain::Down;
    Ok(())
}

#[test]
fn the_arithmetic_for_nodes_keeps_its_bits() {
    use math::*;

    let results = (1..40).flat_map(|step| {
        let (a, b) = (step as f32 * 0.173, 1.9 - step as f32 * 0.11);
        let ((sin, cos), [x, y]) = (sin_cos_turns(b), direction(f64::from(a) * 50.0));
        let pairs = [atan2, divide, length, max, min, pow].map(|function| function(a, b));
        let singles = [exp2, fade, log2, saturate, smoothstep].map(|function| function(a));
        let rest = [sin, cos, x as f32, y as f32, clamp(b, -0.5, 0.5), lerp(a, b, 0.3)];
        [&pairs[..], &singles, &rest].concat()
    });
    assert_eq!(hash_numbers(results), "bebfad924a");
    assert_eq!(Color::parse("#f00"), Some(Color([1.0, 0.0, 0.0, 1.0])));
    assert!(!Color([0.0; 4]).is_opaque());
}

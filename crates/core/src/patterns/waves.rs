use super::grid;
use crate::prelude::*;
use crate::shared::slopes::{cross, gentler};

choice! {
    pub enum Form {
        /// A smooth rise and fall.
        Sine,
        /// A straight rise and fall.
        Triangle,
        /// A straight rise and a sudden fall, antialiased.
        Saw,
        /// Bands of 1 on 0, antialiased.
        Stripes,
    }
}

node! {
    /// Parallel waves or stripes in 0..1, which an input can bend into wood grain or marble.
    ///
    /// A wrapped axis crosses a whole number of waves, so `scale` and `angle` move to the nearest
    /// that tile. Waves fade to their mean as they shrink from four pixels to two.
    Waves {
        /// The shape of a wave.
        kind: Form = Sine,
        /// Waves in a length of 1.
        scale: f64 = 8 => range(0.001, 65_536).slider(1, 64),
        /// The direction from crest to crest. At 0 the crests are upright.
        angle: f64 = 0 => slider(0, 180),
        /// For `Stripes`: the share of each wave that is 1.
        width: f32 = 0.5 => range(0, 1),
        /// Moves the waves back, pixel by pixel.
        shift: Option<Gray>,
        /// The waves that a `shift` of 1 stands for.
        amount: f32 = 1 => range(-10_000, 10_000).slider(0, 16),
        /// Moves them all forward by this many waves. Try `"$time"`.
        phase: f64 = 0 => slider(0, 1),
    } => example("Waves(kind: Saw, scale: 6, angle: 20, shift: Fractal(scale: 2, octaves: 4), amount: 5)")
        .within(0.0, 1.0)
}

impl Node for Waves {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        if self.shift.is_none() {
            builder.idle(&["amount"], "without `shift`");
        }
        if self.kind != Form::Stripes {
            builder.idle(&["width"], "unless `kind` is `Stripes`");
        }
        let rates = self.rates(builder.frame());
        let Self { kind, width, amount, shift, .. } = self;
        let phase = self.phase.rem_euclid(1.0);
        let mut step = builder.step(Format::Gray).cost(1.0);
        if let Some(shift) = shift {
            step = step.around(shift, Edge::Auto, |rect| rect.grow(1, 1));
        }
        Ok(step.tiles(move |tile, out| {
            let turns = |pixel: i64, axis: usize| (pixel as f64 + 0.5) * rates[axis];
            let fraction = |turns: f64| (turns - turns.floor()) as f32;
            let columns: Vec<f32> = tile.rect.columns().map(|x| fraction(turns(x, 0))).collect();
            let (window, rates) = (shift.map(|_| tile.window(0, 0)), rates.map(|rate| rate as f32));
            let mut places = columns.clone();
            let mut spans = vec![math::length(rates[0], rates[1]); columns.len()];
            for (index, (y, row)) in tile.rows(out.gray()).enumerate() {
                if let Some(window) = &window {
                    let [here, left, right, above, below] = cross(window, index);
                    let planes = [&columns, here, left, right, above, below];
                    let outs = [&mut places[..], &mut spans[..]];
                    per_pixel!(tile.simd, planes, outs, |[x, here, left, right, above, below]| {
                        let across = bent_rate(rates[0], amount, [left, here, right]);
                        let down = bent_rate(rates[1], amount, [above, here, below]);
                        [x + amount * here, math::length(across, down)]
                    });
                }
                let start = fraction(turns(y, 1) - phase);
                // A loop for each form, since one with the choice inside it would not vectorise.
                macro_rules! for_forms {
                    ($($form:ident),+) => {
                        match kind {
                            $(Form::$form => per_pixel!(tile.simd, [&places, &spans], [row], |[at, span]| {
                                [Form::$form.sample(at + start, span, width)]
                            }),)+
                        }
                    };
                }
                for_forms!(Sine, Triangle, Saw, Stripes);
            }
        }))
    }
}

impl Waves {
    /// The waves in one pixel, across and down.
    fn rates(&self, frame: Frame) -> [f64; 2] {
        let [cos, sin] = math::direction(self.angle);
        let ideal = [self.scale * cos, self.scale * sin * frame.aspect()];
        let mut waves =
            [0, 1].map(|axis| if frame.wrap[axis] { ideal[axis].round() } else { ideal[axis] });
        if waves == [0.0; 2] {
            let axis = usize::from(sin.abs() > cos.abs());
            waves[axis] = ideal[axis].signum();
        }
        [waves[0] / frame.width as f64, waves[1] / frame.height as f64]
    }
}

/// The waves in a pixel, on the side where they are fewer: a jump in the shift is no fine detail.
#[inline(always)]
fn bent_rate(rate: f32, amount: f32, [before, here, after]: [f32; 3]) -> f32 {
    gentler(rate + amount * (here - before), rate + amount * (after - here))
}

impl Form {
    /// The mean over a pixel that is `span` waves wide.
    #[inline(always)]
    fn sample(self, place: f32, span: f32, width: f32) -> f32 {
        let (t, pixels) = (saturate(place - place.floor()), 1.0 / max(span, 1e-6));
        let from_crest = (t - 0.5).abs();
        let (value, mean) = match self {
            Self::Sine => (0.5 - 0.5 * math::sin_cos_turns(t).1, 0.5),
            Self::Triangle => (1.0 - 2.0 * from_crest, 0.5),
            Self::Saw => (t + saturate(0.5 - t * pixels) - saturate(0.5 - (1.0 - t) * pixels), 0.5),
            Self::Stripes => (grid::bands(from_crest, width, pixels), width),
        };
        lerp(mean, value, saturate(2.0 - 4.0 * span))
    }
}

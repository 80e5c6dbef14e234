use crate::prelude::*;

node! {
    /// Turns the hue, and scales the saturation and the value.
    ///
    /// Each may be a map, so that every brick or leaf gets a shade of its own.
    Hsv {
        /// The texture to change.
        input: Signal,
        /// Degrees to turn, from red towards yellow.
        hue: Gray = 0,
        /// What saturation is multiplied by. It stops where a channel reaches 0.
        saturation: Gray = 1,
        /// What value is multiplied by.
        value: Gray = 1,
    } => example(r##"Hsv(input: "#d0603a", hue: Multiply(a: Simplex(scale: 2), b: 240))"##)
}

impl Node for Hsv {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let step = builder.step(self.input.format().widest(Format::Rgb)).input(self.input);
        Ok(step.inputs([self.hue, self.saturation, self.value]).cost(1.5).tiles(|tile, out| {
            let ([red, green, blue], map) = (tile.input(0).rgb(), |index| tile.input(index).gray());
            per_pixel!(
                tile.simd,
                [red, green, blue, map(1), map(2), map(3)],
                out.split(),
                |[r, g, b, turn, saturation, value]| {
                    let (high, low) = (max(max(r, g), b), min(min(r, g), b));
                    let sixths = hue([r, g, b], high, high - low) + turn / 60.0;
                    let chroma = math::clamp((high - low) * saturation, 0.0, max(high, high - low));
                    let channel = |peak: f32| (high - chroma * away(sixths - peak)) * value;
                    [channel(0.0), channel(2.0), channel(4.0)]
                }
            );
            out.keep_alpha(tile.input(0));
        }))
    }
}

/// In sixths of a turn from red.
#[inline(always)]
fn hue([red, green, blue]: [f32; 3], high: f32, chroma: f32) -> f32 {
    let (peak, lean) = if green == high { (2.0, blue - red) } else { (4.0, red - green) };
    let (peak, lean) = if red == high { (0.0, green - blue) } else { (peak, lean) };
    peak + math::divide(lean, chroma)
}

/// How far a channel has fallen, this many sixths of a turn from its own hue.
#[inline(always)]
fn away(sixths: f32) -> f32 {
    saturate((sixths - (sixths / 6.0).round_ties_even() * 6.0).abs() - 1.0)
}

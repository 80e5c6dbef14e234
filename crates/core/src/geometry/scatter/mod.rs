//! Copies of a texture, strewn over the frame.
//!
//! Each tile works out for itself which copies touch it, and draws only the pixels that they cover.
//! The ports that are read share that work, and the reading of any stamp that they have in common.

mod canvas;
mod layout;
mod normals;
mod picture;
mod stamp;
mod trace;

use self::canvas::Canvas;
use self::layout::{Grid, Layout};
use self::picture::{Content, Picture};
use self::stamp::Stamp;
use crate::prelude::*;
use crate::shared::sampler::{self, Level};
use crate::shared::settings::turns;

/// More copies than this in a frame would take minutes to draw.
const MOST_COPIES: f64 = 4e6;
/// So would more on top of one another.
const MOST_LAYERS: f64 = 2000.0;
/// And more within a copy's length of one another, since each tile considers them all.
const MOST_NEARBY: f64 = 2e5;

choice! {
    pub enum Blend {
        /// The highest value wins, as heights do.
        Max,
        /// The values add up.
        Add,
        /// The values add up ever more slowly as they near 1.
        Screen,
        /// Each copy hides those under it. They lie in a random order.
        Over,
    }
}

choice! {
    pub enum Output {
        /// The copies, on 0 or on transparency.
        Value,
        /// A random value above 0 for the copy that shows most, and 0 where there is none.
        Id,
        /// The place within the copy that shows most, in red and green.
        Uv,
        /// 1 where there is a copy, antialiased.
        Mask,
    }
}

node! {
    /// Strews small copies of a texture on a grid or at random: pebbles, leaves, rivets, stains.
    ///
    /// The whole frame of the input is one copy. A copy cut by a wrapped border goes on at the far
    /// side, and on an unwrapped axis there are copies without end. The time taken follows the
    /// area that they cover.
    ///
    /// Its ports line up, so `id` through `Colorize` gives each copy a colour of its own. The ports
    /// of its input are strewn alike, whatever `output` is. The vectors of `normal` turn with each
    /// copy, and except with `Over` they are those of the highest.
    ///
    /// A material's `opacity` is the outline of all its maps, so with `Over` they agree on which
    /// copy is on top. `vary_value` then darkens only `albedo`, `height` and `emission`. Without an
    /// `opacity` each map is strewn as it would be alone.
    Scatter {
        /// What to copy.
        input: Signal,
        /// The outline of the input: 1 inside. Without it, gray ends where it is 0 and colour
        /// where it is transparent.
        mask: Option<Gray>,
        /// For a grid: copies across, or across and down.
        scale: Scale = 4 => range(0.001, 1024).slider(1, 64),
        /// For a grid: how far a copy strays within its cell. 0 is the centre.
        jitter: f64 = 1 => range(0, 1),
        /// For a grid: how far every other row is moved right, in cells.
        stagger: f64 = 0 => range(0, 1),
        /// Instead of a grid: this many copies in the frame, at random points.
        count: Option<u32> => range(1, 1e6).slider(1, 2000),
        /// The width of a copy as a length, or `(width, height)`. If left out, a copy fits the
        /// space between its neighbours.
        size: Option<Scale> => range(1e-5, 4).slider(0.005, 0.5),
        /// How far every copy is turned, in degrees clockwise.
        angle: f64 = 0 => slider(-180, 180),
        /// The most that a copy is made smaller at random, as a share of its size.
        vary_size: f64 = 0 => range(0, 1),
        /// The range of each copy's random turn, in degrees. 360 is any direction.
        vary_angle: f64 = 0 => range(0, 360),
        /// The most that a copy is made darker at random, as a share of its value.
        vary_value: f32 = 0 => range(0, 1),
        /// The chance in 0..1 that a copy is kept, read at its centre.
        density: Option<Gray>,
        /// A factor in 0..1 on the size of a copy, read at its centre.
        size_map: Option<Gray>,
        /// A further turn of a copy, read at its centre: 1 is a whole turn.
        angle_map: Option<Gray>,
        /// How copies combine where they overlap.
        blend: Blend = Max,
        /// What to show.
        output: Output = Value,
        /// Picks another arrangement.
        seed: Seed = 0,
    } => example(
        "Scatter(input: Invert(input: Ramp(kind: Radial, radius: 0.5)), count: 300,
            size: (0.2, 0.12), vary_size: 0.6, vary_angle: 360, vary_value: 0.5)"
    ).positional().moves("input")
}

impl Node for Scatter {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let (layout, frame, blend) = (self.layout(builder)?, builder.frame(), self.blend);
        builder.scale_relief((layout.size[0] * layout.size[1] / frame.rect().area() as f64).sqrt());
        let maps = [self.density, self.size_map, self.angle_map]
            .map(|map| map.map(|map| Level::new(*map, map.borders(Edge::Auto))));
        let smallest = if self.size_map.is_some() { 0.0 } else { 1.0 - self.vary_size };
        let (content, signals) = picture::choose(builder, &self)?;
        let format = match (content, signals[0]) {
            (Content::Values { .. }, Some(values)) => values.format(),
            (Content::Uv | Content::Normals { .. }, _) => Format::Xyz,
            _ => Format::Gray,
        };
        let stamps = signals
            .map(|signal| signal.map(|signal| Stamp::new(builder, signal, layout.size, smallest)));
        let cost = layout.layers(frame) as f32 * (4.0 + 2.0 * format.channels() as f32);
        // Ports that show the same, as a material's main picture and its albedo do, are one step.
        let given = maps.map(|map| map.is_some());
        let identity = format!("scatter {layout:?} {blend:?} {content:?} {given:?}");
        let mut step = builder.step(format).shared(identity).cost(1.0 + cost);
        for map in maps.iter().flatten() {
            step = map.read_by(step, move |rect| sampler::around(rect, [layout.reach(); 2]));
        }
        let step = stamps.iter().flatten().fold(step, |step, stamp| stamp.read_by(step));
        let scattered = step.joint(Picture { content, format, stamps }, move |siblings| {
            let (tile, mut inputs) = (siblings[0].tile, 0..);
            let mut maps = maps.map(|map| Some(map?.reader(&tile, inputs.next()?)));
            let mut canvas = Canvas::new(siblings, inputs.start, blend);
            for placed in layout.copies(tile.rect, &mut maps) {
                canvas.draw(&placed);
            }
            canvas.finish();
        });
        builder.mends_seams();
        Ok(builder.straight(scattered))
    }
}

impl Scatter {
    fn layout(&self, builder: &mut Builder) -> Result<Layout, Problem> {
        let frame = builder.frame();
        let (field, grid) = match self.count {
            Some(count) => {
                builder.idle(&["scale", "jitter", "stagger"], "when `count` is given");
                ("count", Grid::random(frame, count))
            }
            None => {
                ("scale", Grid::regular(frame, self.scale.cells(frame)?, self.jitter, self.stagger))
            }
        };
        let width = self.size.map_or(grid.room(frame), |size| frame.pixels(size.across));
        let height = self.size.and_then(|size| size.down).map(|height| frame.pixels(height));
        let layout = Layout {
            grid,
            key: builder.random(self.seed, "scatter").key(),
            size: [width, height.unwrap_or(width * frame.aspect())],
            turns: turns(self.angle),
            vary_size: self.vary_size,
            vary_turns: (self.vary_angle / 360.0) as f32,
            vary_value: self.vary_value,
        };
        if grid.count() > MOST_COPIES {
            let message = format!("{:.0} copies are more than {MOST_COPIES}", grid.count());
            return Err(Problem::new(field, message));
        }
        let layers = layout.layers(frame);
        if layers > MOST_LAYERS {
            let message =
                format!("the copies would lie {layers:.0} deep, and {MOST_LAYERS} is the most");
            return Err(Problem::new("size", message).help(format!("lower `size` or `{field}`")));
        }
        let [width, height] = layout.size;
        let nearby = layers * (width / height).max(height / width);
        if nearby > MOST_NEARBY {
            let message =
                format!("each copy would reach {nearby:.0} others, and {MOST_NEARBY} is the most");
            return Err(Problem::new("size", message).help(format!("lower `size` or `{field}`")));
        }
        Ok(layout)
    }
}

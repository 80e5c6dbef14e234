//! Steps that hand samples on as they are.

use crate::prelude::*;

/// Each pixel shows that of `input` which lies `x` to its right and `y` below it.
pub fn shifted(
    builder: &mut Builder,
    input: Signal,
    borders: [Border; 2],
    [x, y]: [i64; 2],
) -> Signal {
    let step = builder.step(input.format());
    step.around_borders(input, borders, move |rect| rect.shift(x, y)).tiles(|tile, out| {
        let (source, rect) = tile.source(0);
        source.copy_all(rect, out);
    })
}

/// One channel of `input`, as gray.
pub fn channel(builder: &mut Builder, input: Signal, index: usize) -> Signal {
    let step = builder.step(Format::Gray).input(input);
    step.tiles(move |tile, out| out.gray().copy_from_slice(tile.input(0).plane(index)))
}

//! Regular figures, and the marks that tools and wear leave.

mod anisotropic;
mod bricks;
mod grid;
mod ramp;
mod scratches;
mod truchet;
mod waves;
mod weave;

pub use bricks::Bond as BricksKind;
pub use bricks::Output as BricksOutput;
pub use ramp::Shape as RampKind;
pub use truchet::Motif as TruchetKind;
pub use truchet::Output as TruchetOutput;
pub use waves::Form as WavesKind;
pub use weave::Draft as WeaveKind;
pub use weave::Output as WeaveOutput;

family! {
    ramp::Ramp,
    bricks::Bricks,
    weave::Weave,
    truchet::Truchet,
    waves::Waves,
    scratches::Scratches,
    anisotropic::Anisotropic,
}

//! Each value of each choice, by its name in Rust.

use texgraph::draft::{Literal, Wrap};
use texgraph::nodes::*;

macro_rules! choices {
    ($($choice:ident { $($value:ident),* })*) => {
        $($(assert_eq!($choice::$value.to_ron(), stringify!($value));)*)*
    };
}

#[test]
fn every_choice_has_its_enum() {
    choices! {
        Basis { Perlin, Value, Simplex }
        BevelProfile { Linear, Round, Smooth, Cove }
        BevelSide { Inside, Middle, Outside }
        BlendMode { Normal, Multiply, Screen, Overlay, Darken, Lighten, ColorDodge, ColorBurn,
            HardLight, SoftLight, Difference, Exclusion, Hue, Saturation, Color, Luminosity }
        BlurProfile { Even, Soft }
        BricksKind { Running, Stack, Herringbone, Basket }
        BricksOutput { Height, Mask, Edges, Id, Uv }
        ChannelName { Red, Green, Blue, Alpha }
        ColorSpace { Srgb, Oklab }
        ContoursSide { Both, Inside, Outside }
        Convention { OpenGl, DirectX }
        CurvatureOutput { Both, Convex, Concave }
        Edge { Auto, Wrap, Clamp, Mirror, Transparent }
        ErosionOutput { Height, Flow, Sediment }
        EscapeTone { Linear, Log }
        FloodFillOutput { Id, Uv, Size }
        FractalKind { Fbm, Ridged, Billow }
        HeightBlendOutput { Height, Mask }
        ImageFilter { Linear, Smooth, Nearest }
        ImageKind { Color, Data }
        Interpolation { Linear, Smooth, Stepped }
        Metric { Euclidean, Manhattan, Chebyshev }
        MirrorAxis { X, Y, Both }
        PolarDirection { ToRings, ToRows }
        RampKind { Linear, Radial, Angular }
        ReliefCurve { Exp, Arctan, Tan, Quintic }
        ScatterBlend { Max, Add, Screen, Over }
        ScatterOutput { Value, Id, Uv, Mask }
        SlopeBlurMode { Blur, Min, Max }
        TilingKind { Square, Triangle, Hexagon, Octagon }
        TilingOutput { Color, Edges, Id, Uv }
        TruchetKind { Arcs, Diagonals, Diamonds }
        TruchetOutput { Mask, Height, Distance, Regions }
        VoronoiOutput { Distance, Second, Edges, Id, Color, Uv }
        WavesKind { Sine, Triangle, Saw, Stripes }
        WeaveKind { Plain, Basket, Twill, Denim, Herringbone, Satin }
        WeaveOutput { Height, Mask, Warp, Id, Uv }
        Wrap { Both, X, Y, None }
    }
}

//! Blurring one channel that is already in memory.

use anyhow::Result;
use libblur::{
    AnisotropicRadius, BlurImage, BlurImageMut, EdgeMode, EdgeMode2D, FastBlurChannels,
    GaussianBlurParams, IeeeBinaryConvolutionMode, ThreadingPolicy,
};
use texgraph::{Evaluator, Graph, Loader, Memory, Options, Request, SourceFile};

use crate::measure::{self, SIDE, race};

pub fn run() -> Result<()> {
    let program = Graph::parse("Fractal(octaves: 10, persistence: 0.8)")?
        .compile(&Options::default().size(SIDE, SIDE))?;
    let picture = Evaluator::default().render(&program, &Request::default())?.main().clone();
    let loader = Loader::default().resolver(Memory::default().image("picture", picture.clone()));
    let ours = |pixels: f64| {
        let text =
            format!(r#"Blur(input: Image(path: "picture"), sigma: {})"#, pixels / SIDE as f64);
        measure::graph(loader.parse(SourceFile::new("blur.ron", &text))?, SIDE, 1)
    };
    let (side, mut out) = (SIDE as u32, picture.samples().to_vec());
    let from = BlurImage::borrow(picture.samples(), side, side, FastBlurChannels::Plane);
    let mut to = BlurImageMut::borrow(&mut out, side, side, FastBlurChannels::Plane);

    let mut exact = || {
        let (sigma, edges) =
            (GaussianBlurParams::new_from_sigma(4.0), EdgeMode2D::new(EdgeMode::Wrap));
        libblur::gaussian_blur_f32(
            &from,
            &mut to,
            sigma,
            edges,
            ThreadingPolicy::Single,
            IeeeBinaryConvolutionMode::Normal,
        )
    };
    exact()?;
    race("Blur, sigma 4 px", ours(4.0)?, "`libblur` exact", exact, 1.5);

    // A triangle of radius r has the variance r (r + 2) / 6.
    let mut stack =
        || libblur::stack_blur_f32(&mut to, AnisotropicRadius::new(77), ThreadingPolicy::Single);
    stack()?;
    race("Blur, sigma 32 px", ours(32.0)?, "`libblur` stack blur", stack, 1.0);
    Ok(())
}

//! Adds a node, which is then parsed, checked, fused and cached like any other.

use texgraph::node::*;
use texgraph::{Evaluator, Loader, Options, Request, SourceFile};

node! {
    /// Folds the values above a level back down, as overexposed film does.
    Solarize {
        /// The texture to change.
        input: Signal,
        /// Where the fold is.
        level: f32 = 0.5 => range(0, 1),
    }
}

impl Node for Solarize {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let level = self.level;
        Ok(builder.each_channel([self.input], move |[value]| level - (value - level).abs()))
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let loader = Loader::default().node(Solarize::declaration());
    let options = Options::default().size(256, 256);
    let compile = |text| loader.parse(SourceFile::new("example.ron", text))?.compile(&options);

    let program = compile("Solarize(input: Fractal, level: 0.55)")?;
    let render = Evaluator::default().render(&program, &Request::default())?;
    let brightest = render.main().samples().iter().copied().fold(0.0, f32::max);
    println!("the brightest pixel is {brightest}");

    if let Err(errors) = compile("Solarize(input: Fractal, level: 2)") {
        println!("and a mistake reads:\n{errors}");
    }
    Ok(())
}

//! Evaluators, requests and textures.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use texgraph::{
    Axis, Cancel, DiskCache, Evaluator, Format, Graph, NodeReport, Options, OutOfMemory, Outcome,
    Planes, PlanesMut, Program, Rect, Render, RenderError, Request, Simd, Texture, TextureMut,
};

use super::frozen::{Fallible, hash};

fn program(gain: f64) -> Fallible<Program> {
    let graph = Graph::parse(
        r##"Graph(
            wrap: None,
            params: {"gain": 1},
            nodes: {"noise": Fractal(scale: 3)},
            outputs: {
                "height": Contrast(input: "noise", amount: "$gain"),
                "albedo": Colorize(input: "noise", stops: [(0, "#1234"), (1, "#fed")]),
                "full": Normalize(input: "noise"),
            },
        )"##,
    )?;
    Ok(graph.compile(&Options::default().size(37, 23).seed(7).set("gain", gain))?)
}

fn hash_render(render: &Render) -> String {
    hash(render.textures.iter().map(|(name, texture)| (name.as_str(), texture)))
}

#[test]
fn requests_pick_outputs_nodes_and_regions() -> Fallible {
    let (program, evaluator, request) = (program(1.5)?, Evaluator::default(), Request::default);
    let mut hashes = Vec::new();
    for request in [
        request(),
        request().output("albedo").output("height"),
        request().node("noise"),
        request().output("albedo").region(Rect::new(-40, 1000, 9, 5)),
    ] {
        hashes.push(hash_render(&evaluator.render(&program, &request)?));
    }
    assert_eq!(hashes.join(" "), "cf23ff10e0 95c780f93f f86b3cb9b1 dd84adddb4");
    let by_index = evaluator.render(&program, &request().node_at(program.outputs()[1].1))?;
    let by_name = evaluator.render(&program, &request().output("albedo"))?;
    assert_eq!(Some(by_index.main()), by_name.get("albedo"));
    Ok(())
}

#[test]
fn every_evaluator_gives_the_same_bits() -> Fallible {
    let (program, folder) = (program(1.5)?, tempfile::tempdir()?);
    let pool = texgraph::rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    let cache = DiskCache::open(folder.path(), 1 << 20)?;
    for evaluator in [
        Evaluator::default().threads(2)?.simd(Simd::best()),
        Evaluator::default().pool(Arc::new(pool)).simd(Simd::off()),
        Evaluator::default().cache_budget(0).memory_limit(64 << 20),
        cache.attach(Evaluator::default()),
    ] {
        let render = evaluator.install(|| evaluator.render(&program, &Request::default()))?;
        assert_eq!(hash_render(&render), "cf23ff10e0");
    }
    assert!(cache.take_failure().is_none() && !Simd::off().name().is_empty());
    Ok(())
}

#[test]
fn a_render_reports_its_work() -> Fallible {
    let (program, evaluator) = (program(1.5)?, Evaluator::default());
    let told = Arc::new(AtomicBool::new(false));
    let tell = Arc::clone(&told);
    let request = Request::default().progress(move |_: f64| tell.store(true, Ordering::Relaxed));
    let render = evaluator.render(&program, &request)?;
    assert!(told.load(Ordering::Relaxed) && render.peak_bytes > 0 && evaluator.cached_bytes() > 0);
    let NodeReport { node, outcome, time, .. } = render.nodes[0].clone();
    let _: Duration = time;
    assert!(node < program.nodes().len() && outcome == Outcome::Ran);
    let outcomes = [Outcome::Ran, Outcome::Shared, Outcome::Reused];
    assert_eq!(outcomes.map(|outcome| render.count(outcome)), [render.nodes.len(), 0, 0]);
    Ok(())
}

#[test]
fn a_refused_render_has_a_typed_error() -> Fallible {
    let (program, request) = (program(1.0)?, Request::default);
    let refusal = |request| Evaluator::default().render(&program, &request).unwrap_err();
    let cancel = Cancel::default();
    cancel.cancel();
    assert!(cancel.is_cancelled());
    assert!(matches!(refusal(request().cancel(&cancel)), RenderError::Cancelled));
    let unknown = refusal(request().output("nothing"));
    assert!(
        matches!(unknown, RenderError::Unknown { name, what: _, hint: _, .. } if name == "nothing")
    );
    let far = refusal(request().region(Rect::new(i64::MAX / 2, 0, 1, 1)));
    assert!(matches!(far, RenderError::BadRegion { limit: 1.., .. }));
    let outside = refusal(request().output("full").region(Rect::new(-1, 0, 2, 2)));
    assert!(
        matches!(outside, RenderError::OutsideFrame { node, .. } if node.contains("Normalize"))
    );
    let small = Evaluator::default().memory_limit(8).render(&program, &request());
    assert!(matches!(small, Err(RenderError::MemoryLimit { needed: 9.., limit: 8, .. })));
    let _: fn(String) -> RenderError = RenderError::Threads;
    let _: fn(OutOfMemory) -> RenderError = RenderError::OutOfMemory;
    let _ = |error: OutOfMemory| -> [usize; 2] { [error.width, error.height] };
    Ok(())
}

#[test]
fn textures_are_planes_of_samples() -> Fallible {
    let mut draft = TextureMut::new(Format::Rgba, 2, 1)?;
    let mut planes: PlanesMut<'_> = draft.planes();
    assert_eq!((planes.channels(), planes.iter().count()), (4, 4));
    let [red, green, _, _] = planes.split();
    (red[1], green[1]) = (0.25, 0.5);
    planes.plane(3).fill(1.0);
    let texture: Texture = draft.finish();
    assert_eq!((texture.format(), texture.width(), texture.height()), (Format::Rgba, 2, 1));
    assert_eq!(texture.samples(), [0.0, 0.25, 0.0, 0.5, 0.0, 0.0, 1.0, 1.0]);
    assert_eq!(texture.pixel(1, 0), [0.25, 0.5, 0.0, 1.0]);
    let planes: Planes<'_> = texture.planes();
    assert_eq!((planes.rgb()[1], planes.alpha()), (planes.plane(1), Some(&[1.0, 1.0][..])));
    let format = Format::Gray.widest(texture.format());
    assert_eq!((format.channels(), format.color_channels(), planes.channels()), (4, 3, 4));
    assert!(format.has_alpha() && format.is_color() && !Format::Xyzw.is_color());
    Ok(())
}

#[test]
fn rectangles_have_their_arithmetic() {
    let rect = Rect { x: -1, y: 2, width: 3, height: 4 };
    assert_eq!(Rect::spanning(rect.columns(), rect.rows()), rect);
    assert_eq!(rect.with(Axis::X, rect.along(Axis::Y)), Rect::new(2, 2, 4, 4));
    assert_eq!(rect.grow(1, 2).shift(2, 0), Rect::new(0, 0, 5, 8));
    assert!(rect.grow(1, 1).contains(rect) && rect.area() == 12);
}

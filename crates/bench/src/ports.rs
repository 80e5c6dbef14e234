//! What the ports of one node save by sharing their work.

use anyhow::Result;

use crate::measure::{Amount::PerPixel, SIDE, best, best_of_both, text, within};

const DOME: &str = "Invert(input: Ramp(kind: Radial, radius: 0.5))";
const STREWN: &str = "count: 300, size: 0.1, vary_size: 0.5, vary_angle: 360";

pub fn run() -> Result<()> {
    let [max, over] =
        ["Max", "Over"].map(|blend| format!("Scatter(input: {DOME}, {STREWN}, blend: {blend})"));
    for (name, node, ports) in [
        ("`Bricks`", "Bricks", ["height", "mask", "id"]),
        ("`Bricks`", "Bricks", ["height", "id", "uv"]),
        ("`Voronoi`", "Voronoi", ["distance", "edges", "id"]),
        ("`Voronoi`", "Voronoi", ["distance", "second", "id"]),
        ("`Voronoi`", "Voronoi", ["edges", "color", "uv"]),
        ("`Scatter`", &max, ["value", "id", "uv"]),
        ("`Scatter`", &max, ["value", "id", "mask"]),
        ("`Scatter` with `Over`", &over, ["value", "id", "uv"]),
    ] {
        three(name, node, ports)?;
    }
    material()
}

/// The same `Expr` reads three ports, or one of them three times.
fn three(name: &str, node: &str, ports: [&str; 3]) -> Result<()> {
    let sum = |ports: [&str; 3]| {
        let first_channel = |port| if matches!(port, "uv" | "color") { ".r" } else { "" };
        let code = ports.map(|port| format!("n.{port}{}", first_channel(port))).join(" + ");
        text(&format!(r#"Graph(nodes: {{"n": {node}}}, outputs: {{"out": Expr(code: "{code}")}})"#))
    };
    let mut dearest = (0.0, ports[0]);
    for port in ports {
        let time = best(sum([port; 3])?);
        dearest = if time > dearest.0 { (time, port) } else { dearest };
    }
    let [all, one] = best_of_both(sum(ports)?, sum([dearest.1; 3])?);
    let work = format!("{name}: `{}`", ports.join("`, `"));
    within(&work, PerPixel(all, SIDE), &format!("`{}`", dearest.1), PerPixel(one, SIDE), 1.5);
    Ok(())
}

fn material() -> Result<()> {
    let maps = |names: &[&str]| {
        let outputs: Vec<_> = names.iter().map(|name| format!(r#""{name}": "n.{name}""#)).collect();
        text(&format!(
            r##"Graph(nodes: {{"dome": {DOME}, "n": Scatter({STREWN}, blend: Over, input: Material(
                albedo: Multiply(a: "dome", b: "#60a030"), roughness: Ramp, height: "dome",
                opacity: Expr(code: "dome * 50")))}}, outputs: {{{}}})"##,
            outputs.join(", ")
        ))
    };
    let all = maps(&["albedo", "normal", "roughness", "height", "opacity"])?;
    let [all, one] = best_of_both(all, maps(&["albedo"])?);
    let work = "`Scatter` of a material: five maps, of ten channels";
    within(work, PerPixel(all, SIDE), "`albedo`, of four", PerPixel(one, SIDE), 3.0);
    Ok(())
}

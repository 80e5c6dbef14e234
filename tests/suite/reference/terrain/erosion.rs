use texgraph::{Evaluator, Format, Request, Texture};
use texgraph_lang::Compiled;

use crate::support::*;

const HILLS: &str = "Fractal(scale: 2, octaves: 7)";
/// The side of the frame on which the naive schemes run. It is too small for a second grid.
const SIDE: usize = 24;
const SIDES: [(i64, i64); 4] = [(-1, 0), (1, 0), (0, -1), (0, 1)];

/// The height, flow and sediment of a node whose closing bracket is left off.
fn outputs(node: &str, wrap: &str, width: usize, height: usize) -> [Texture; 3] {
    let names = ["Height", "Flow", "Sediment"];
    let outputs = names.map(|name| format!("{name:?}: {node}, output: {name})")).join(", ");
    let program = compile(&format!("Graph(wrap: {wrap}, outputs: {{{outputs}}})"), width, height);
    let simulations = program.steps().iter().filter(|step| step.format == Format::Xyz);
    assert_eq!(simulations.count(), 1);
    let textures = Evaluator::default().render(&program, &Request::default()).unwrap().textures;
    [0, 1, 2].map(|index| textures[index].1.clone())
}

fn beside(cell: usize, (x, y): (i64, i64)) -> usize {
    let moved = |at: usize, by: i64| (at as i64 + by).rem_euclid(SIDE as i64) as usize;
    moved(cell / SIDE, y) * SIDE + moved(cell % SIDE, x)
}

/// The hills in cell widths, with a value of 1 as high as the frame is wide.
fn hills() -> Vec<f64> {
    render(HILLS, SIDE, SIDE).samples().iter().map(|&v| f64::from(v) * SIDE as f64).collect()
}

/// Moves ground down through each side, by `rate` times the part of the drop that is too steep.
fn slide(before: &[f64], after: &mut [f64], degrees: f64, rate: f64) {
    for (cell, (x, y)) in (0..before.len()).flat_map(|cell| SIDES.map(|side| (cell, side))) {
        let other = beside(cell, (x, y));
        let tilt = |cell| (before[beside(cell, (y, x))] - before[beside(cell, (-y, -x))]) / 2.0;
        let drop = before[cell] - before[other];
        let gradient = drop.hypot((tilt(cell) + tilt(other)) / 2.0);
        let moved = rate * drop.max(0.0) * (1.0 - degrees.to_radians().tan() / gradient).max(0.0);
        after[cell] -= moved;
        after[other] += moved;
    }
}

#[test]
fn thermal_erosion_matches_a_naive_scheme() {
    // Four and a half cells of travel take a time of 10.125, in 51 steps.
    let node = format!("ThermalErosion(input: {HILLS}, angle: 20, height: 1, distance: 0.1875");
    let ([height, _, sediment], start) = (outputs(&node, "Both", SIDE, SIDE), hills());
    let mut ground = start.clone();
    for _ in 0..51 {
        slide(&ground.clone(), &mut ground, 20.0, 10.125 / 51.0);
    }
    assert!(spread(sediment.samples()).0 > 0.005);
    assert_matches("height", &height, 1e-5, |x, y| [ground[y * SIDE + x] / SIDE as f64]);
    assert_matches("sediment", &sediment, 1e-5, |x, y| {
        [(ground[y * SIDE + x] - start[y * SIDE + x]).max(0.0) / SIDE as f64]
    });
}

/// One step of ground, loose depth, water and load, in which each cell pushes to its neighbours.
fn rain([ground, loose, water, load]: &[Vec<f64>; 4], sea: f64) -> [Vec<f64>; 4] {
    let cells = 0..ground.len();
    let slopes = |cell: usize| {
        [(-1, -1), (0, -1), (1, -1), (-1, 0), (1, 0), (-1, 1), (0, 1), (1, 1)].map(|(x, y)| {
            let other = beside(cell, (x, y));
            (other, (ground[cell] - ground[other]) / (x as f64).hypot(y as f64))
        })
    };
    let [mut gained, mut new_water, mut new_load] = [(); 3].map(|()| vec![0.0; ground.len()]);
    let mut new_ground = ground.clone();
    for cell in cells.clone() {
        let total: f64 = slopes(cell).iter().map(|(_, slope)| slope.max(0.0).powi(2)).sum();
        if total == 0.0 {
            new_load[cell] += load[cell];
        }
        for (other, slope) in slopes(cell).into_iter().filter(|&(_, slope)| slope > 0.0) {
            new_water[other] += water[cell] * slope * slope / total;
            new_load[other] += load[cell] * slope * slope / total;
        }
        for other in SIDES.map(|side| beside(cell, side)) {
            let drop = (ground[cell] - ground[other]).max(0.0);
            let spread = (0.1 * drop).min(0.2 * loose[cell]);
            (gained[cell], gained[other]) = (gained[cell] - spread, gained[other] + spread);
            new_ground[cell] -= 0.006 * drop;
            new_ground[other] += 0.006 * drop;
        }
    }
    slide(ground, &mut new_ground, 40.0, 0.05);
    for cell in cells.clone() {
        let steepest = |sign: f64| slopes(cell).iter().map(|s| sign * s.1).fold(0.0, f64::max);
        let (fall, climb) = (steepest(1.0), steepest(-1.0));
        let water = 1.0 + new_water[cell] * if ground[cell] > sea { 1.0 } else { 0.7 };
        let power = 0.25 * (water / (water + 600.0)).sqrt() * fall.min(1.0);
        let cut = power.min(0.2 * (ground[cell] - sea).max(0.0));
        let settling = (0.12 / water * (1.0 + 0.1 / (fall + 0.01))).min(1.0);
        let settled = (new_load[cell] * settling).min(climb / 4.0);
        gained[cell] += settled - cut;
        new_ground[cell] += gained[cell];
        (new_water[cell], new_load[cell]) = (water, new_load[cell] + cut - settled);
    }
    let new_loose = cells.map(|cell| (loose[cell] + gained[cell]).max(0.0)).collect();
    [new_ground, new_loose, new_water, new_load]
}

#[test]
fn hydraulic_erosion_matches_a_naive_scheme_that_conserves_ground() {
    let node = format!(
        "HydraulicErosion(input: {HILLS}, amount: 0.25, roughness: 0, height: 1, sea_level: 0.45"
    );
    let [height, flow, sediment] = outputs(&node, "Both", SIDE, SIDE);
    let (start, zeros, side) = (hills(), vec![0.0; SIDE * SIDE], SIDE as f64);
    let state = [start.clone(), zeros.clone(), zeros.clone(), zeros];
    let [ground, loose, water, load] = (0..15).fold(state, |state, _| rain(&state, 0.45 * side));
    let total = |cells: &[f64]| cells.iter().sum::<f64>();
    assert!(total(&load) > 1.0 && total(&loose) > 1.0);
    assert!((total(&ground) + total(&load) - total(&start)).abs() < 1e-8);
    assert_matches("height", &height, 1e-5, |x, y| [ground[y * SIDE + x] / side]);
    assert_matches("sediment", &sediment, 1e-5, |x, y| [loose[y * SIDE + x] / side]);
    assert_matches("flow", &flow, 2e-4, |x, y| [1.0 / (1.0 + 6.0 * side / water[y * SIDE + x])]);
}

/// The mean height gained and the mean height lost.
fn gains_and_losses(before: &Texture, after: &Texture) -> [f64; 2] {
    [1.0, -1.0].map(|sign| {
        let changes = before.samples().iter().zip(after.samples());
        spread(&changes.map(|(a, b)| (sign * (b - a)).max(0.0)).collect::<Vec<_>>()).0
    })
}

#[test]
fn thermal_erosion_conserves_ground_across_the_grids() {
    for wrap in ["Both", "X", "None"] {
        let node = format!("ThermalErosion(input: {HILLS}, height: 1, distance: 0.1");
        let [after, ..] = outputs(&node, wrap, 300, 170);
        let [gains, losses] = gains_and_losses(&render(&wrapped(HILLS, wrap), 300, 170), &after);
        assert!(gains > 0.002 && (gains / losses - 1.0).abs() < 1e-4, "{gains} {losses}");
    }
}

#[test]
fn rivers_leave_more_of_their_load_as_deposition_rises_and_never_add_ground() {
    let kept = [0.0, 0.3, 4.0].map(|deposition| {
        let node = format!("HydraulicErosion(input: {HILLS}, deposition: {deposition})");
        let [gains, losses] = gains_and_losses(&render(HILLS, 300, 170), &render(&node, 300, 170));
        gains / losses
    });
    assert!(kept[0] < 0.01 && kept[0] < kept[1] && kept[1] < kept[2], "{kept:?}");
    assert!((0.1..1.0).contains(&kept[2]), "{kept:?}");
}

#[test]
fn a_pillar_crumbles_to_a_round_heap_at_the_angle_of_repose() {
    let node = "ThermalErosion(input: Fill(input: Circle(radius: 0.1)), angle: 30, distance: 0.5";
    let [heap, flow, _] = outputs(node, "None", 192, 192);
    for (x, y) in [(1, 0), (1, 1), (2, 1)] {
        let steps = 12 / x;
        let at = |far: usize| 0.25 * gray(&heap, 96 + x * steps * far, 96 + y * steps * far);
        let run = (x as f64).hypot(y as f64) * steps as f64 / 192.0;
        let degrees = (at(1) - at(2)).atan2(run).to_degrees();
        assert!((degrees - 30.0).abs() < 1.5, "{degrees} towards ({x}, {y})");
    }
    assert!(gray(&flow, 115, 96) > 0.05 && gray(&flow, 2, 2) < 1e-6 && gray(&heap, 2, 2) < 1e-6);
}

#[test]
fn rain_drains_the_pits_and_gathers_into_rivers() {
    let land = "Add(a: Multiply(a: Ramp, b: 0.5), b: Multiply(a: Fractal(octaves: 7, persistence: 0.65), b: 0.3))";
    let [after, flow, _] = outputs(&format!("HydraulicErosion(input: {land}"), "Y", 256, 256);
    let pits = |texture: &Texture| {
        let is_pit = |&(x, y): &(usize, usize)| {
            (0..9).all(|near| {
                gray(texture, x + near % 3, y + near / 3) >= gray(texture, x + 1, y + 1)
            })
        };
        pixels(texture).filter(|&(x, y)| x < 254 && y < 254).filter(is_pit).count()
    };
    let (before, after) = (pits(&render(&wrapped(land, "Y"), 256, 256)), pits(&after));
    assert!(after * 3 < before, "{before} pits became {after}");
    // Near the foot of the slope, a tenth of the width carries most of the water.
    let mut water: Vec<f64> = (0..256).map(|y| 1.0 / (1.0 / gray(&flow, 20, y) - 1.0)).collect();
    water.sort_by(f64::total_cmp);
    assert!(water[230..].iter().sum::<f64>() > 2.0 * water[..230].iter().sum::<f64>());
}

#[test]
fn finer_grids_do_not_dam_the_rivers() {
    let [small, large] = [128, 512].map(|side| {
        let [_, flow, _] = outputs(&format!("HydraulicErosion(input: {HILLS}"), "Both", side, side);
        flow.samples().iter().map(|&flow| f64::from(flow / (1.0 - flow))).sum::<f64>()
            / (side * side) as f64
    });
    assert!(large > 0.6 * small, "{small} became {large}");
}

#[test]
fn threads_change_no_bit_of_a_frame_with_many_bands() {
    for node in ["HydraulicErosion", "ThermalErosion"] {
        let program = compile(&format!("{node}(input: {HILLS}, height: 1)"), 333, 300);
        let [one, four] =
            [1, 4].map(|threads| run_on(&Evaluator::default().threads(threads).unwrap(), &program));
        assert!(one == four, "{node}");
    }
}

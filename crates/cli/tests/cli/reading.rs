//! Pictures that are too large, or given in place of a graph.

use crate::support::Folder;

#[test]
fn a_picture_in_place_of_a_graph_is_named() {
    let folder = Folder::with(&[("photo.avif", "\0\0\0\x1cftypavif"), ("x.psd", "8BPS\0\x01")]);
    folder.refuses("render photo.avif", "it is an AVIF picture, not a graph");
    folder.refuses("mesh x.psd -o x.glb", "it is a Photoshop document, not a graph");
    let piped = folder.pipe("render - -o a.png", "GIF89a\x01\0");
    assert!(piped.code == Some(2) && piped.stderr.contains("a GIF picture"), "{}", piped.stderr);
}

#[test]
fn an_output_cannot_give_a_file_a_name_that_windows_refuses() {
    let graph = |name: &str| format!("Graph(size: 4, outputs: {{{name:?}: 0, \"b\": 1}})");
    let folder = Folder::with(&[("a.ron", &graph("why?")), ("b.ron", &graph("aux"))]);
    folder.refuses("render a.ron -o out/", "Windows cannot hold the name");
    folder.refuses("render b.ron -o out/{output}.png", "AUX is a device");
    assert!(!folder.path("out").exists());
    folder.ok("render b.ron -o out/b_{output}.png");
}

#[cfg(target_os = "linux")]
#[test]
fn a_picture_too_large_for_memory_is_refused() {
    let folder = Folder::with(&[("a.ron", r#"Image(path: "a.png")"#)]);
    let mut encoder =
        png::Encoder::new(std::fs::File::create(folder.path("a.png")).unwrap(), 8000, 8000);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_depth(png::BitDepth::One);
    encoder.set_palette(&[200, 100, 50]);
    encoder.write_header().unwrap().write_image_data(&vec![0; 8000 * 1000]).unwrap();
    let script = r#"ulimit -v 200000; exec "$0" render a.ron --size 16 --threads 1 -o b.png"#;
    let output = std::process::Command::new("sh")
        .args(["-c", script, env!("CARGO_BIN_EXE_texgraph")])
        .current_dir(folder.path(""))
        .output()
        .unwrap();
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(2) && stderr.contains("not enough memory"), "{stderr}");
}

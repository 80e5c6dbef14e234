//! Images in and out. `.ci/images` holds the same files to outside decoders.

mod alpha_test;
mod atomic;
mod bands;
mod deflate;
mod disk;
mod export;
mod finishing;
mod material;
mod mesh;
mod png_writer;
mod profiles;
mod reading;
mod reading_back;
mod tiff;
mod writing;

use std::path::Path;

use texgraph::{Encoding, Format, Texture, TextureMut, load_image};

fn texture(
    format: Format,
    width: usize,
    height: usize,
    sample: impl Fn(usize, usize, usize) -> f32,
) -> Texture {
    let mut texture = TextureMut::new(format, width, height).unwrap();
    for (channel, plane) in texture.planes().iter().enumerate() {
        for (index, out) in plane.iter_mut().enumerate() {
            *out = sample(index % width, index / width, channel);
        }
    }
    texture.finish()
}

/// Scattered 8-bit levels.
fn speckled(format: Format, width: usize, height: usize) -> Texture {
    texture(format, width, height, |x, y, c| {
        ((x * x * 7 + y * 61 + c * 83 + x * y * 3) % 256) as f32 / 255.0
    })
}

fn encode(encoding: Encoding, texture: &Texture) -> Vec<u8> {
    let mut bytes = Vec::new();
    encoding.write(texture, &mut bytes).unwrap();
    bytes
}

/// Reads bytes as a file whose extension is that of the one format without a signature.
fn decode(bytes: &[u8], color: bool) -> std::io::Result<texgraph::LoadedImage> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("picture.TGA");
    std::fs::write(&path, bytes).unwrap();
    load_image(path, color)
}

fn read_back(encoding: Encoding, texture: &Texture) -> Texture {
    decode(&encode(encoding, texture), texture.format().is_color()).unwrap().texture().clone()
}

fn image_node(path: &Path, settings: &str) -> String {
    format!("Image(path: {path:?}, {settings})")
}

//! OpenEXR. The `image` crate reads only files with R, G and B.

use std::io::{BufRead, Seek};

use exr::meta::header::Header;
use exr::prelude::{Error, MetaData, ReadChannels, ReadLayers};

use super::{Decoded, Failure, Raster, Stated, Wanted, room_for};

pub(super) fn read(mut file: impl BufRead + Seek, wanted: Wanted) -> Result<Decoded, Failure> {
    for header in &MetaData::read_from_buffered(&mut file, false)?.headers {
        admit(header, wanted)?;
    }
    file.rewind()?;
    let reader = exr::prelude::read().no_deep_data().largest_resolution_level().all_channels();
    let image = reader.first_valid_layer().all_attributes().from_buffered(file)?;
    let layer = image.layer_data;
    let channels = &layer.channel_data.list;
    let names: Vec<String> = channels.iter().map(|channel| channel.name.to_string()).collect();
    let chosen = choose(&names).ok_or_else(|| {
        let names = names.join(", ");
        Failure::Refused(format!(
            "its channels are {names}: it needs R, G and B, or Y, or just one"
        ))
    })?;
    let raster = Raster::new([layer.size.0, layer.size.1], chosen.len(), wanted.color);
    let raster = Raster { keeps_voids: wanted.keeps_voids, ..raster };
    let mended =
        Raster { linear: true, premultiplied: true, ..raster }.read(|pixel, channel| {
            channels[chosen[channel]].sample_data.value_by_flat_index(pixel).to_f32()
        })?;
    let point = |it: exr::math::Vec2<f32>| [it.0, it.1].map(f64::from);
    let stated = image.attributes.chromaticities;
    let primaries = stated.map(|it| [it.red, it.green, it.blue, it.white].map(point));
    Ok(Decoded { space: Stated::Parts { gamma: None, primaries }, is_float: true, ..mended.into() })
}

fn admit(header: &Header, wanted: Wanted) -> Result<(), Failure> {
    wanted.admit([header.layer_size.0, header.layer_size.1])?;
    let names: Vec<String> = header.channels.list.iter().map(|it| it.name.to_string()).collect();
    if let (Some(chosen), false) = (choose(&names), header.deep) {
        wanted.go_on(Raster::new(
            [header.layer_size.0, header.layer_size.1],
            chosen.len(),
            wanted.color,
        ))?;
    }
    // Every channel is decoded, used or not.
    let bytes =
        (header.layer_size.area() as u64).saturating_mul(header.channels.bytes_per_pixel as u64);
    if bytes > wanted.byte_limit() {
        let count = header.channels.list.len();
        return Err(Failure::Refused(format!(
            "its {count} channels are past the limit on image size"
        )));
    }
    // A block passes through a few buffers on its way.
    let block = header.max_block_pixel_size().area() as u64;
    let block = block.saturating_mul(header.channels.bytes_per_pixel as u64);
    room_for(bytes.saturating_add(block.saturating_mul(6)))
}

/// The colour or gray channels, then any alpha. Plain names go before those of a layer, `layer.R`.
fn choose(names: &[String]) -> Option<Vec<usize>> {
    let in_layer = |prefix: &str| {
        let find =
            |end: &&str| names.iter().position(|name| name.strip_prefix(prefix) == Some(end));
        let sets: [&[&str]; 3] = [&["R", "G", "B"], &["X", "Y", "Z"], &["Y"]];
        let all = |set: &[&str]| set.iter().map(find).collect::<Option<Vec<usize>>>();
        let mut chosen = sets.into_iter().find_map(all).filter(|_| find(&"RY").is_none())?;
        chosen.extend(find(&"A"));
        Some(chosen)
    };
    let layers = names.iter().filter_map(|name| Some(&name[..=name.rfind('.')?]));
    [""].into_iter().chain(layers).find_map(in_layer).or((names.len() == 1).then(|| vec![0]))
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::NotSupported(what) => {
                Self::Refused(format!("this kind of EXR is not read ({what})"))
            }
            other => Self::damaged(other),
        }
    }
}

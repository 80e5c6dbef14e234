//! Which map goes in which channel.

use texgraph_node::api::color::luma;

use super::{Map, Material, MaterialError, Target};
use crate::{Format, OutOfMemory, Texture, TextureMut};

/// How to make one texture.
pub(super) struct Recipe {
    pub name: &'static str,
    pub format: Format,
    /// At least one for each channel of the format.
    channels: Vec<Channel>,
}

#[derive(Clone, Copy)]
enum Channel {
    Copied(Map, usize),
    /// `1 - v`.
    Flipped(Map, usize),
    /// Weighted by alpha, for a map whose alpha the engine would ignore.
    Shown(Map, usize),
    /// The map as gray, or this value without it.
    Gray(Map, f32),
    Smoothness,
    Opacity,
    One,
}

pub(super) fn recipes(
    target: Target,
    outputs: &[(&str, Format)],
    has_opacity: bool,
) -> Result<Vec<Recipe>, MaterialError> {
    use Channel::{Copied, Flipped, Gray, One, Opacity, Shown, Smoothness};
    use Map::{Albedo, Ao, Emission, Height, Metallic, Normal, Roughness};

    let format = |map: Map| outputs.iter().find(|(name, _)| *name == map.name()).map(|own| own.1);
    if format(Normal) == Some(Format::Gray) {
        return Err(MaterialError::GrayNormal);
    }
    let mut recipes = Vec::new();
    if has_opacity || format(Albedo).is_some() {
        let color = |channel| if format(Albedo).is_some() { Copied(Albedo, channel) } else { One };
        let alpha = if has_opacity { Opacity } else { Copied(Albedo, 3) };
        recipes.push(Recipe {
            name: Albedo.name(),
            format: Format::wide(
                true,
                has_opacity || format(Albedo).is_some_and(Format::has_alpha),
            ),
            channels: vec![color(0), color(1), color(2), alpha],
        });
    }
    let mut add = |name, needs: &[Map], packed: Format, channels: &[Channel]| {
        if needs.iter().any(|&map| format(map).is_some()) {
            recipes.push(Recipe { name, format: packed, channels: channels.to_vec() });
        }
    };
    let green = if target == Target::Unreal { Flipped(Normal, 1) } else { Copied(Normal, 1) };
    add("normal", &[Normal], Format::Xyz, &[Copied(Normal, 0), green, Copied(Normal, 2)]);
    let (shared, ao, metallic) = ([Ao, Roughness, Metallic], Gray(Ao, 1.0), Gray(Metallic, 0.0));
    match target {
        // Blue is where detail maps show: everywhere.
        Target::Unity => add("mask", &shared, Format::Xyzw, &[metallic, ao, One, Smoothness]),
        _ => add("orm", &shared, Format::Xyz, &[ao, Gray(Roughness, 1.0), metallic]),
    }
    add("height", &[Height], Format::Gray, &[Gray(Height, 0.0)]);
    add("emission", &[Emission], Format::Rgb, &[0, 1, 2].map(|channel| Shown(Emission, channel)));
    Ok(recipes)
}

impl Recipe {
    /// `material` must have the maps that the recipe was made for.
    pub fn make(&self, material: &Material) -> Result<Texture, OutOfMemory> {
        let own = Map::named(self.name).and_then(|map| material.get(map));
        let alters = |channel: &Channel| matches!(channel, Channel::Flipped(..) | Channel::Opacity);
        let is_altered = self.channels.iter().any(alters);
        if let Some(own) = own.filter(|own| own.format() == self.format && !is_altered) {
            return Ok(own.clone());
        }
        let any = material.opacity().unwrap_or_else(|| &material.maps[0].1);
        let mut texture = TextureMut::new(self.format, any.width(), any.height())?;
        for (out, channel) in texture.planes().iter().zip(&self.channels) {
            channel.fill(material, out);
        }
        Ok(texture.finish())
    }
}

impl Channel {
    fn fill(self, material: &Material, out: &mut [f32]) {
        let planes = |map| material.get(map).map(Texture::planes);
        let flip = |out: &mut [f32]| out.iter_mut().for_each(|value| *value = 1.0 - *value);
        match self {
            Self::Copied(map, channel) => {
                planes(map).inspect(|planes| out.copy_from_slice(planes.plane(channel)));
            }
            Self::Flipped(map, channel) => {
                Self::Copied(map, channel).fill(material, out);
                flip(out);
            }
            Self::Shown(map, channel) => {
                Self::Copied(map, channel).fill(material, out);
                let alpha = planes(map).and_then(|planes| planes.alpha()).unwrap_or_default();
                out.iter_mut().zip(alpha).for_each(|(value, alpha)| *value *= alpha);
            }
            Self::Gray(map, missing) => gray(material.get(map), missing, out),
            Self::Opacity => gray(material.opacity(), 1.0, out),
            Self::Smoothness => {
                Self::Gray(Map::Roughness, 1.0).fill(material, out);
                flip(out);
            }
            Self::One => out.fill(1.0),
        }
    }
}

fn gray(map: Option<&Texture>, missing: f32, out: &mut [f32]) {
    let Some(rgb) = map.map(|map| map.planes().rgb()) else { return out.fill(missing) };
    out.iter_mut().enumerate().for_each(|(pixel, out)| *out = luma(rgb.map(|plane| plane[pixel])));
}

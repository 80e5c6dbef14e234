//! Colour spaces other than sRGB: telling them, and converting from them.
//!
//! `moxcms` reads the profiles. Its transforms pick their instructions by the processor and so
//! round differently from one to the next, which is why the curves and the matrix are applied here.

mod curve;
mod matrix;

use std::io::{self, ErrorKind};

use moxcms::{ColorProfile, DataColorSpace, ProfileText};
use texgraph_node::api::color::linear_to_srgb;

use crate::{Texture, TextureMut};
use curve::Curve;
use matrix::{D65, IDENTITY, Matrix, Primaries, SRGB};

/// What a file says of its colours.
pub(super) enum Stated {
    Nothing,
    Icc(Vec<u8>),
    /// What is left out is as in sRGB. `gamma` is the power that encoded the light.
    Parts {
        gamma: Option<f32>,
        primaries: Option<Primaries>,
    },
    /// The numbers that ITU-T H.273 gives to primaries and to transfer curves.
    CodePoints {
        primaries: u8,
        transfer: u8,
    },
}

/// A colour space that is not sRGB.
pub(super) struct Space {
    /// To follow "it has".
    name: String,
    /// Or else why there is none.
    conversion: Result<Conversion, &'static str>,
}

struct Conversion {
    curves: [Curve; 3],
    /// To linear sRGB.
    matrix: Matrix,
}

impl Space {
    /// `None` for sRGB, and for what cannot be told from it.
    pub fn of(stated: Stated) -> Option<Self> {
        let space = match stated {
            Stated::Nothing => return None,
            Stated::Icc(bytes) => Self::icc(&bytes)?,
            Stated::Parts { gamma, primaries } => {
                // A gamma of 1 / 2.2 is how files have long said sRGB.
                let gamma = gamma.filter(|gamma| *gamma > 0.0 && (gamma * 2.2 - 1.0).abs() > 0.02);
                let name = match gamma {
                    Some(gamma) => format!("a gamma of {:.2}", 1.0 / gamma),
                    None => "primaries of its own".to_owned(),
                };
                let curve = gamma.map_or(Curve::Srgb, |gamma| Curve::Power(1.0 / gamma));
                Self { name, conversion: Conversion::from_parts(curve, primaries.unwrap_or(SRGB)) }
            }
            Stated::CodePoints { primaries, transfer } => Self {
                name: format!("the cICP primaries {primaries} and transfer curve {transfer}"),
                conversion: Conversion::from_code_points(primaries, transfer),
            },
        };
        (!space.conversion.as_ref().is_ok_and(Conversion::is_identity)).then_some(space)
    }

    fn icc(bytes: &[u8]) -> Option<Self> {
        let Ok(profile) = ColorProfile::new_from_slice(bytes) else {
            let name = "a colour profile".to_owned();
            return Some(Self { name, conversion: Err("it is damaged or of an unknown kind") });
        };
        let title = match &profile.description {
            Some(ProfileText::PlainString(text)) => text,
            Some(ProfileText::Description(text)) => &text.ascii_string,
            Some(ProfileText::Localizable(texts)) if !texts.is_empty() => &texts[0].value,
            _ => "",
        };
        let title: String = title.chars().filter(|c| !c.is_control()).take(80).collect();
        let conversion = Conversion::from_icc(&profile);
        // The ICC's own version 4 profiles for sRGB are made of tables.
        let is_srgb = conversion.is_err() && title.starts_with("sRGB");
        (!is_srgb).then(|| Self { name: format!("the colour profile {title:?}"), conversion })
    }

    pub fn warning(&self) -> String {
        let remedy = match self.conversion {
            Ok(_) => "`profile: Convert` converts its colours".to_owned(),
            Err(why) => format!("it cannot be converted, as {why}"),
        };
        format!(
            "it has {}, but is read as sRGB: {remedy}; `profile: Ignore` keeps the samples \
             without this warning",
            self.name
        )
    }

    /// The picture in sRGB. Colours that sRGB lacks are clipped, but floats may stay above 1.
    pub fn convert(&self, texture: &Texture, is_float: bool) -> io::Result<Texture> {
        let conversion = self.conversion.as_ref().map_err(|why| {
            let message = format!("it has {}, which cannot be converted, as {why}", self.name);
            io::Error::new(ErrorKind::Unsupported, message)
        })?;
        let (format, ceiling) = (texture.format(), if is_float { f32::MAX } else { 1.0 });
        let mut converted = TextureMut::new(format, texture.width(), texture.height())
            .map_err(|error| io::Error::new(ErrorKind::OutOfMemory, error))?;
        let (mut planes, sources) = (converted.planes(), texture.planes().rgb());
        let (out, len) = (planes.samples(), sources[0].len());
        out.copy_from_slice(texture.samples());
        for pixel in 0..len {
            let light = [0, 1, 2].map(|c| conversion.curves[c].linear(sources[c][pixel]).into());
            let light = matrix::apply(conversion.matrix, light);
            for (channel, &light) in light[..format.color_channels()].iter().enumerate() {
                let light = if light > 0.0 { (light as f32).min(ceiling) } else { 0.0 };
                out[channel * len + pixel] = linear_to_srgb(light);
            }
        }
        Ok(converted.finish())
    }
}

impl Conversion {
    fn new(curves: [Curve; 3], to_xyz: Matrix) -> Result<Self, &'static str> {
        let matrix = matrix::product(matrix::xyz_to_srgb(), to_xyz);
        let is_sound = matrix.as_flattened().iter().all(|weight| weight.abs() < 100.0);
        if is_sound { Ok(Self { curves, matrix }) } else { Err("its primaries are impossible") }
    }

    fn from_parts(curve: Curve, primaries: Primaries) -> Result<Self, &'static str> {
        Self::new([curve.clone(), curve.clone(), curve], matrix::to_xyz(primaries))
    }

    fn from_code_points(primaries: u8, transfer: u8) -> Result<Self, &'static str> {
        let primaries = match primaries {
            1 => SRGB,
            9 => [[0.708, 0.292], [0.170, 0.797], [0.131, 0.046], D65],
            12 => [[0.680, 0.320], [0.265, 0.690], [0.150, 0.060], D65],
            _ => return Err("only BT.709, BT.2020 and Display P3 primaries are known"),
        };
        let curve = match transfer {
            4 => Curve::Power(2.2),
            8 => Curve::Power(1.0),
            13 => Curve::Srgb,
            _ => return Err("its curve is one for video or HDR"),
        };
        Self::from_parts(curve, primaries)
    }

    fn from_icc(profile: &ColorProfile) -> Result<Self, &'static str> {
        let curve = |curve: &Option<_>| {
            curve.as_ref().and_then(Curve::of).ok_or("it is made of lookup tables")
        };
        match profile.color_space {
            DataColorSpace::Gray => Self::from_parts(curve(&profile.gray_trc)?, SRGB),
            DataColorSpace::Rgb => {
                let [red, green, blue] =
                    [&profile.red_trc, &profile.green_trc, &profile.blue_trc].map(curve);
                let inks = [profile.red_colorant, profile.green_colorant, profile.blue_colorant];
                let to_xyz = matrix::columns(inks.map(|xyz| [xyz.x, xyz.y, xyz.z]));
                Self::new([red?, green?, blue?], to_xyz)
            }
            _ => Err("it is for neither RGB nor gray"),
        }
    }

    /// The sRGB profiles in use differ in how they round their primaries.
    fn is_identity(&self) -> bool {
        let mut weights = self.matrix.as_flattened().iter().zip(IDENTITY.as_flattened());
        weights.all(|(weight, one)| (weight - one).abs() < 0.005)
            && self.curves.iter().all(Curve::is_srgb)
    }
}

/// From CIELAB under D50 to linear sRGB.
#[cfg(feature = "formats")]
pub(super) fn lab_to_linear(lab: [f32; 3]) -> [f32; 3] {
    static TO_SRGB: std::sync::LazyLock<Matrix> = std::sync::LazyLock::new(matrix::xyz_to_srgb);
    const KNEE: f64 = 6.0 / 29.0;
    let [lightness, a, b] = lab.map(f64::from);
    let y = (lightness + 16.0) / 116.0;
    let expand = |t: f64| if t > KNEE { t * t * t } else { 3.0 * KNEE * KNEE * (t - 4.0 / 29.0) };
    let shares = [y + a / 500.0, y, y - b / 200.0].map(expand);
    let xyz = [0, 1, 2].map(|axis| shares[axis] * matrix::D50[axis]);
    matrix::apply(*TO_SRGB, xyz).map(|light| light as f32)
}

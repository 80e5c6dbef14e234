//! Which of a part's files are padded, dithered or prepared for an alpha test. Each of these goes to
//! all files that can take it, and is refused if none can.

use super::sink::File;
use super::{Job, JobError};

/// `has_cut_out` tells whether there is a material file whose albedo has alpha.
pub(super) fn apply(job: &Job, files: &mut [File], has_cut_out: bool) -> Result<(), JobError> {
    let mut is_tested = has_cut_out;
    for file in files.iter_mut() {
        file.pads = job.pad && file.encoding.keeps_hidden_color(file.format);
        if let Some(cutoff) = job.alpha_cutoff.filter(|_| file.encoding.takes_cutoff(file.format)) {
            (file.encoding, is_tested) = (file.encoding.alpha_cutoff(cutoff)?, true);
        }
        let dithered = file.encoding.dithered(file.format, job.alpha_cutoff.is_some());
        if let Some((encoding, dither)) = dithered.filter(|_| job.dither) {
            (file.encoding, file.dither) = (encoding, Some(dither));
        }
    }
    let (setting, needs) = if job.pad && !files.iter().any(|file| file.pads) {
        (
            "pad",
            "colour with alpha, in a format that keeps the colour of clear pixels, which EXR and GIF do not",
        )
    } else if job.dither && !files.iter().any(|file| file.dither.is_some()) {
        ("dither", "a file of whole numbers, and floats have no steps to hide")
    } else if job.alpha_cutoff.is_some() && !is_tested {
        ("alpha_cutoff", "colour with alpha, in a DDS with mipmaps or a material for glTF or Godot")
    } else {
        return Ok(());
    };
    Err(JobError::Idle { setting, needs })
}

//! The samples under the pointer, which the page's bytes have rounded and clamped.

use std::collections::VecDeque;
use std::sync::{Mutex, MutexGuard, PoisonError};

use serde::Deserialize;
use texgraph::Texture;

use crate::failure::{Failure, Result};

/// Each open page holds one picture.
const MOST_PICTURES: usize = 4;

/// The pictures that pages show, newest first, with the numbers that the pages know them by.
#[derive(Default)]
pub struct Recent(Mutex<VecDeque<(u64, Texture)>>);

#[derive(Deserialize)]
pub struct Probe {
    picture: u64,
    x: usize,
    y: usize,
}

impl Recent {
    fn pictures(&self) -> MutexGuard<'_, VecDeque<(u64, Texture)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Gives the picture's number. The one that it replaces goes, so the next can have its memory.
    pub fn add(&self, texture: &Texture, replaces: Option<u64>) -> u64 {
        let mut pictures = self.pictures();
        let number = pictures.front().map_or(0, |(newest, _)| newest + 1);
        pictures.retain(|&(other, _)| Some(other) != replaces);
        pictures.push_front((number, texture.clone()));
        pictures.truncate(MOST_PICTURES);
        number
    }

    /// The samples of one pixel, or `None` if the picture has gone.
    pub fn probe(&self, Probe { picture, x, y }: Probe) -> Result<Option<Vec<f32>>> {
        let pictures = self.pictures();
        let Some((_, texture)) = pictures.iter().find(|(number, _)| *number == picture) else {
            return Ok(None);
        };
        if x >= texture.width() || y >= texture.height() {
            return Err(Failure::refused(format!("({x}, {y}) is outside the picture")));
        }
        Ok(Some(texture.pixel(x, y)[..texture.format().channels()].to_vec()))
    }
}

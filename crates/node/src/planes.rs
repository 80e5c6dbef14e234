//! The channels of a tile or a texture, each a flat slice of rows.

/// Channels to read.
#[derive(Clone, Copy)]
pub struct Planes<'a> {
    samples: &'a [f32],
    channels: usize,
}

impl<'a> Planes<'a> {
    /// `samples` holds one channel after another.
    pub fn new(samples: &'a [f32], channels: usize) -> Self {
        Self { samples, channels }
    }

    /// The number of channels.
    pub fn channels(self) -> usize {
        self.channels
    }

    /// One channel. Gray stands for every channel.
    pub fn plane(self, channel: usize) -> &'a [f32] {
        let len = self.samples.len() / self.channels;
        if self.channels == 1 { self.samples } else { &self.samples[channel * len..][..len] }
    }

    /// The first channel.
    pub fn gray(self) -> &'a [f32] {
        self.plane(0)
    }

    /// The three colour channels.
    pub fn rgb(self) -> [&'a [f32]; 3] {
        [0, 1, 2].map(|channel| self.plane(channel))
    }

    /// The fourth channel, if there is one.
    pub fn alpha(self) -> Option<&'a [f32]> {
        (self.channels == 4).then(|| self.plane(3))
    }
}

/// Channels to write. They start out holding anything, so a kernel writes every sample.
pub struct PlanesMut<'a> {
    samples: &'a mut [f32],
    channels: usize,
}

impl<'a> PlanesMut<'a> {
    /// `samples` holds one channel after another.
    pub fn new(samples: &'a mut [f32], channels: usize) -> Self {
        Self { samples, channels }
    }

    /// The number of channels.
    pub fn channels(&self) -> usize {
        self.channels
    }

    /// Every sample, channel after channel.
    pub fn samples(&mut self) -> &mut [f32] {
        self.samples
    }

    /// Each channel in turn.
    pub fn iter(&mut self) -> std::slice::ChunksExactMut<'_, f32> {
        self.samples.chunks_exact_mut((self.samples.len() / self.channels).max(1))
    }

    /// One channel.
    pub fn plane(&mut self, channel: usize) -> &mut [f32] {
        let len = self.samples.len() / self.channels;
        &mut self.samples[channel * len..][..len]
    }

    /// The first channel.
    pub fn gray(&mut self) -> &mut [f32] {
        self.plane(0)
    }

    /// The first `N` channels.
    ///
    /// # Panics
    /// If there are fewer.
    pub fn split<const N: usize>(&mut self) -> [&mut [f32]; N] {
        let mut planes = self.iter();
        std::array::from_fn(|_| planes.next().expect("the step's format has this many channels"))
    }

    /// Sets alpha, if there is such a channel, to that of `input` or else to 1.
    pub fn keep_alpha(&mut self, input: Planes<'_>) {
        match (self.channels, input.alpha()) {
            (4, Some(alpha)) => self.plane(3).copy_from_slice(alpha),
            (4, None) => self.plane(3).fill(1.0),
            _ => {}
        }
    }
}

//! What a graph is compiled for.

/// Choices that take the place of those in the graph file.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(super) size: Option<(usize, usize)>,
    pub(super) seed: Option<u64>,
    pub(super) time: Option<f64>,
    pub(super) values: Vec<(String, String)>,
}

impl Options {
    /// Sets the size of the frame in pixels.
    pub fn size(self, width: usize, height: usize) -> Self {
        Self { size: Some((width, height)), ..self }
    }

    /// Sets the graph's seed.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed: Some(seed), ..self }
    }

    /// Sets `$time`, for one frame of several. An evaluator then keeps what does not depend on it.
    pub fn time(self, time: f64) -> Self {
        Self { time: Some(time), ..self }
    }

    /// These options, with `fallback` supplying whatever they leave unset.
    #[doc(hidden)]
    pub fn or(self, fallback: &Self) -> Self {
        let (size, seed, time) =
            (self.size.or(fallback.size), self.seed.or(fallback.seed), self.time.or(fallback.time));
        let merged = Self { size, seed, time, values: fallback.values.clone() };
        self.values.into_iter().fold(merged, |merged, (name, value)| merged.set(name, value))
    }

    /// Whether the size is set.
    #[doc(hidden)]
    pub fn has_size(&self) -> bool {
        self.size.is_some()
    }

    /// Sets a parameter. The value is written as in a graph, though quotes may be left out.
    pub fn set(mut self, name: impl Into<String>, value: impl ToString) -> Self {
        let name = name.into();
        self.values.retain(|(other, _)| *other != name);
        self.values.push((name, value.to_string()));
        self
    }
}

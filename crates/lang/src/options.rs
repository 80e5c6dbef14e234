//! What a graph is compiled for.

/// Choices that take the place of those in the graph file.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) size: Option<(usize, usize)>,
    pub(crate) seed: Option<u64>,
    pub(crate) time: Option<f64>,
    pub(crate) preset: Option<String>,
    pub(crate) values: Vec<(String, String)>,
    pub(crate) ports: Vec<String>,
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

    /// Starts from one of the graph's `presets`. What [`set`](Self::set) gives wins over it.
    pub fn preset(self, name: impl Into<String>) -> Self {
        Self { preset: Some(name.into()), ..self }
    }

    /// Compiles a port of a named node, such as `wall.id`, even if the graph does not read it. A
    /// request can then ask for it as it does for a node.
    pub fn port(mut self, name: impl Into<String>) -> Self {
        self.ports.push(name.into());
        self
    }

    /// These options, with `fallback` supplying whatever they leave unset.
    pub fn or(self, fallback: &Self) -> Self {
        let (size, seed, time) =
            (self.size.or(fallback.size), self.seed.or(fallback.seed), self.time.or(fallback.time));
        let preset = self.preset.or_else(|| fallback.preset.clone());
        let ports = [self.ports, fallback.ports.clone()].concat();
        let merged = Self { size, seed, time, preset, values: fallback.values.clone(), ports };
        self.values.into_iter().fold(merged, |merged, (name, value)| merged.set(name, value))
    }

    /// Whether the size is set.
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

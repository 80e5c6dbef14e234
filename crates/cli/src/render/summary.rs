//! What a run of `render` did.

use std::path::Path;
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use texgraph::{Outcome, Render, Simd, Texture};

use super::job::{File, Job};
use crate::console;
use crate::flags::is_stream;

const OUTCOMES: [(Outcome, &str); 3] =
    [(Outcome::Ran, "ran"), (Outcome::Reused, "reused"), (Outcome::Shared, "shared")];

pub struct Summary {
    /// Whether all is saved for the end, rather than told as it happens.
    json: bool,
    start: Instant,
    loading: Duration,
    rendering: Duration,
    encoding: Duration,
    files: Vec<Value>,
    nodes: Vec<Value>,
    counts: [usize; 3],
    peak_bytes: usize,
}

impl Summary {
    /// `start` is when loading began.
    pub fn new(json: bool, start: Instant) -> Self {
        let (rendering, encoding, files, nodes, counts, peak_bytes) = Default::default();
        Self {
            json,
            start,
            loading: start.elapsed(),
            rendering,
            encoding,
            files,
            nodes,
            counts,
            peak_bytes,
        }
    }

    pub fn rendered(&mut self, job: &Job, render: &Render, time: Duration) {
        self.rendering += time;
        self.peak_bytes = self.peak_bytes.max(render.peak_bytes);
        for (count, (outcome, _)) in self.counts.iter_mut().zip(OUTCOMES) {
            *count += render.count(outcome);
        }
        for report in render.nodes.iter().filter(|_| self.json) {
            let node = &job.program.nodes()[report.node];
            self.nodes.push(json!({
                "kind": node.kind,
                "name": node.name,
                "at": node.location.to_string(),
                "outcome": OUTCOMES.iter().find(|(outcome, _)| *outcome == report.outcome).map(|(_, name)| name),
                "ms": milliseconds(report.time),
            }));
        }
    }

    pub fn encoded(&mut self, time: Duration) {
        self.encoding += time;
    }

    pub fn wrote(&mut self, graph: &Path, file: &File, texture: &Texture) {
        let (width, height) = (texture.width(), texture.height());
        if self.json {
            self.files.push(json!({
                "path": file.path.to_string_lossy(),
                "graph": graph.to_string_lossy(),
                "output": file.output,
                "width": width,
                "height": height,
                "channels": texture.format().channels(),
            }));
        } else if !is_stream(&file.path) {
            console::say(format_args!("wrote {} ({width}x{height})", file.path.display()));
        }
    }

    pub fn finish(self, simd: Simd, threads: usize) -> std::io::Result<()> {
        if !self.json {
            return Ok(());
        }
        let [ran, reused, shared] = self.counts;
        console::print(format_args!(
            "{:#}",
            json!({
                "files": self.files,
                "timings": {
                    "load_ms": milliseconds(self.loading),
                    "render_ms": milliseconds(self.rendering),
                    "encode_ms": milliseconds(self.encoding),
                    "total_ms": milliseconds(self.start.elapsed()),
                },
                "cache": { "ran": ran, "reused": reused, "shared": shared },
                "peak_bytes": self.peak_bytes,
                "simd": simd.name(),
                "threads": threads,
                "nodes": self.nodes,
            })
        ))
    }
}

fn milliseconds(time: Duration) -> f64 {
    time.as_micros() as f64 / 1000.0
}

//! Whether an output tiles, and if not, why.

use std::fmt;

use serde_json::{Value, json};
use texgraph::Checked;

const AXES: [&str; 2] = ["across", "down"];

/// For each axis, what keeps the output from tiling.
pub struct Tiling([Option<String>; 2]);

impl Tiling {
    pub fn of(program: &Checked, node: usize) -> Self {
        Self([0, 1].map(|axis| match program.nodes[node].seams[axis] {
            _ if !program.frame.wrap[axis] => Some("the graph's `wrap` is off".to_owned()),
            seam => seam.map(|node| format!("{} breaks the seam", program.nodes[node])),
        }))
    }

    pub fn json(&self, name: &str) -> Value {
        let [across, down] =
            self.0.each_ref().map(|why| json!({ "tiles": why.is_none(), "why_not": why }));
        json!({ "name": name, "tiles": self.0 == [None, None], "across": across, "down": down })
    }
}

impl fmt::Display for Tiling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            [None, None] => f.write_str("tiles"),
            [Some(across), Some(down)] if across == down => write!(f, "does not tile: {across}"),
            reasons => {
                let failing = AXES
                    .iter()
                    .zip(reasons)
                    .filter_map(|(axis, why)| Some(format!("{axis}: {}", why.as_ref()?)));
                write!(f, "does not tile {}", failing.collect::<Vec<_>>().join("; nor "))
            }
        }
    }
}

#!/usr/bin/env bash
# Makes the pictures of previews.md. TEXGRAPH names the binary, if it is not on the path.
set -euo pipefail
cd "$(dirname "$0")"
texgraph=${TEXGRAPH:-texgraph}

"$texgraph" sheet ../../graphs/reptile.ron -o previews-sheet.jpg --size 200 --shape sphere \
    --sweep scales=4..16:4 --sweep seed=1,2
"$texgraph" preview - -o previews-terrain.jpg --size 840x480 --relief 0.17 <<'RON'
Graph(wrap: None, outputs: {"height": Fractal(scale: 2, octaves: 9, persistence: 0.45, kind: Ridged)})
RON

#!/usr/bin/env bash
# Makes the picture that the example of `Image` reads. Run it from the top of the repository.
set -euo pipefail
"${TEXGRAPH:-texgraph}" render graphs/dusk.ron --size 256 --compression small -o docs/images/sample.png

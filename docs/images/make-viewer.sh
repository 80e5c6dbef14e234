#!/usr/bin/env bash
# Makes the viewer's screenshot. Run it from the top of the repository, with Chromium installed.
set -euo pipefail
(cd .ci/viewer && npm install --silent)
node .ci/viewer/screenshot.js graphs/bricks.ron fired docs/images/viewer.jpg

#!/usr/bin/env bash
# Renews all that is generated: the node reference, the gallery's page and every picture.
set -euo pipefail
cd "$(dirname "$0")/.."
UPDATE_DOCS=1 cargo test --workspace --test suite the_node_reference_is_current
cargo build --release
export TEXGRAPH=$PWD/target/release/texgraph
for script in docs/images/make-*.sh; do bash "$script"; done

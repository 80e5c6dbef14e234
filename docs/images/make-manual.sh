#!/usr/bin/env bash
# Makes the pictures of the README, the tutorial and the gallery, and the gallery's page.
set -euo pipefail
cd "$(dirname "$0")/../.."
texgraph=${TEXGRAPH:-texgraph}

# The Nth RON sample of a page.
sample() { awk -v n="$2" '/^```/ { on = /ron/ && ++seen == n; next } on' "$1"; }

for step in 1 2 3; do
    sample docs/tutorial.md $step | "$texgraph" render - --size 320 -o docs/images/tutorial-$step.jpg
done
for step in 4 5; do
    sample docs/tutorial.md $step | "$texgraph" preview - --size 480 -o docs/images/tutorial-$step.jpg
done
# The last step reads the one before it from a file.
folder=$(mktemp -d)
trap 'rm -r "$folder"' EXIT
sample docs/tutorial.md 5 >"$folder/floor.ron"
sample docs/tutorial.md 6 >"$folder/sandy.ron"
"$texgraph" preview "$folder/sandy.ron" --size 480 -o docs/images/tutorial-6.jpg
sample README.md 1 | "$texgraph" render - --size 320 -o docs/images/readme.jpg

# A table of graphs, three to a row, each with its first comment.
table() {
    local command=$1 cells=0 graph name
    shift
    printf '| | | |\n|---|---|---|\n'
    for graph; do
        name=$(basename "$graph" .ron)
        "$texgraph" $command "$graph" -o "docs/images/gallery/$name.jpg" >&2
        printf '| [![%s](images/gallery/%s.jpg)](../%s)<br>%s ' "$name" "$name" "$graph" \
            "$(sed -n '1s|^// \([^.]*\.\).*|\1|p' "$graph")"
        ((++cells % 3)) || echo '|'
    done
    ((cells % 3 == 0)) || echo '|'
}

{
    echo '<!-- Made by docs/make.sh. -->'
    printf '# Gallery\n\nEach picture links to its graph in `graphs/`, whose comments explain it.\n'
    printf '[Terrain](terrain.md) has its own page.\n\n## Materials\n\n'
    printf 'Lit and tiled 2x2, by `texgraph preview`.\n\n'
    table "preview --size 512" $(grep -l 'roughness:' graphs/*.ron)
    printf '\n## Textures\n\n'
    table "render --size 512 --quality 85" $(grep -LE 'roughness:|"height":' graphs/*.ron)
} >docs/gallery.md

# The README's picture is itself a graph: eight of those pictures, each moved into its place.
top=0 place=0
for name in bricks planks rusted_metal cobblestones lava fabric pebbles ceramic_tiles; do
    x=$((place % 4)) y=$((place / 4)) place=$((place + 1))
    top="Blend(base: $top, top: Repeat(input: Image(path: \"docs/images/gallery/$name.jpg\"), count: (4, 2)),
        mask: Expr(code: \"floor(4 * x) == $x && floor(2 * y) == $y\"))"
done
echo "$top" | "$texgraph" render - --size 1400x700 --quality 85 -o docs/images/gallery.jpg

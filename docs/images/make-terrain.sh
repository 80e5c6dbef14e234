#!/usr/bin/env bash
# Makes the pictures of docs/terrain.md. Needs Pillow; TEXGRAPH may name the binary.
set -euo pipefail
cd "$(dirname "$0")"
texgraph=${TEXGRAPH:-texgraph}

# Runs texgraph with the arguments after a name, and saves its picture as a small JPEG.
picture() {
    "$texgraph" "${@:2}" -o - | python3 -c 'import io, sys; from PIL import Image
Image.open(io.BytesIO(sys.stdin.buffer.read())).convert("RGB").save(sys.argv[1], quality=85)' \
        "terrain-$1.jpg"
}

for graph in island mountains dunes; do
    picture "$graph" preview "../../graphs/$graph.ron" --size 880x520
done

picture erosion sheet - --size 300 --sweep amount=0,0.5,2 --columns 3 <<'END'
Graph(params: {"amount": 1}, outputs: {"out": Hillshade(
    input: HydraulicErosion(input: Fractal(scale: 2, octaves: 8), amount: "$amount", height: 0.5),
    height: 0.5,
)})
END

picture talus sheet - --size 300 --sweep distance=0,0.01,0.03 --columns 3 <<'END'
Graph(params: {"distance": 0}, outputs: {"out": Hillshade(
    input: ThermalErosion(
        input: Terraces(input: Fractal(scale: 2), steps: 10, riser: 0.05, amount: 0.8),
        distance: "$distance",
        height: 0.6,
    ),
    height: 0.6,
)})
END

octaves() {
    picture "$1" sheet - --size 220 --sweep octaves=1,2,4,8 --columns 4 \
        <<<"Graph(params: {\"octaves\": 1}, outputs: {\"out\": Normalize(input: $2)})"
}
octaves perlin 'Fractal(octaves: "$octaves")'
octaves diffusion 'DiffusionNoise(octaves: "$octaves")'

picture alpha-layers sheet - --size 160 \
    --sweep layers=1,5,20,80,320 --sweep alpha=0.1,0.5,1 <<'END'
Graph(params: {"alpha": 0.5, "layers": 10}, outputs: {
    "out": Normalize(input: DiffusionNoise(alpha: "$alpha", layers: "$layers")),
})
END

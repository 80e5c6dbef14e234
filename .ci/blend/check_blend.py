"""Blends the same two translucent pictures in texgraph and in Skia, in floats."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import skia
import tifffile

MODES = [
    "Normal",
    "Multiply",
    "Screen",
    "Overlay",
    "Darken",
    "Lighten",
    "ColorDodge",
    "ColorBurn",
    "HardLight",
    "SoftLight",
    "Difference",
    "Exclusion",
    "Hue",
    "Saturation",
    "Color",
    "Luminosity",
]
TOLERANCE = 1e-5


def noise(seed: int) -> str:
    names = ["red", "green", "blue", "alpha"]
    channels = [f"{name}: White(seed: {seed + index})" for index, name in enumerate(names)]
    return f"Combine({', '.join(channels)}, color: true)"


def premultiplied(path: Path) -> np.ndarray:
    pixels = tifffile.imread(path)
    pixels[..., :3] *= pixels[..., 3:]
    return pixels


def skia_blend(base: np.ndarray, top: np.ndarray, mode: str) -> np.ndarray:
    layout = {"colorType": skia.kRGBA_F32_ColorType, "alphaType": skia.kPremul_AlphaType}
    paint = skia.Paint()
    paint.setBlendMode(getattr(skia.BlendMode, "kSrcOver" if mode == "Normal" else f"k{mode}"))
    result = base.copy()
    canvas = skia.Canvas(result, **layout)
    canvas.drawImage(skia.Image.fromarray(top, **layout), 0, 0, skia.SamplingOptions(), paint)
    return result


def main(texgraph: str, scratch: Path) -> None:
    outputs = [f'"{mode}": Blend(base: "base", top: "top", mode: {mode})' for mode in MODES]
    graph = f"""Graph(size: 64, nodes: {{"base": {noise(0)}, "top": {noise(4)}}},
        outputs: {{"base": "base", "top": "top", {", ".join(outputs)}}})"""
    command = [texgraph, "render", "-", "--depth", "32", "-o", scratch / "{output}.tif"]
    subprocess.run(command, input=graph, text=True, check=True, capture_output=True)
    base, top = (premultiplied(scratch / f"{name}.tif") for name in ("base", "top"))
    worst = {
        mode: np.abs(premultiplied(scratch / f"{mode}.tif") - skia_blend(base, top, mode)).max()
        for mode in MODES
    }
    print(", ".join(f"{mode} {error:.0e}" for mode, error in worst.items()))
    if not all(error <= TOLERANCE for error in worst.values()):
        sys.exit(f"a blend mode differs from Skia's by more than {TOLERANCE}")


main(sys.argv[1], Path(sys.argv[2]))

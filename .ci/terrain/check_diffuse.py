"""Compares Diffuse with its recurrence written in SciPy, through 16-bit PNG files."""

import subprocess
import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from scipy import ndimage

Heights = NDArray[np.float64]
Kernel = list[list[int]]

LEVELS = 65535
TOLERANCE = 1e-4
SCIPY_MODES = {"Mirror": "reflect", "Clamp": "nearest", "Wrap": "wrap", "Transparent": "constant"}
KERNELS: dict[str, Kernel] = {
    "default": [[1, 1, 1], [1, 2, 1], [1, 1, 1]],
    "asymmetric 3x3": [[0, 1, 4], [2, 1, 0], [7, 0, 3]],
    "asymmetric 5x3": [[1, 0, 2, 0, 6], [0, 3, 1, 1, 0], [2, 0, 0, 5, 1]],
    "asymmetric 1x7": [[3], [0], [1], [1], [0], [0], [2]],
}


def with_scipy(heights: Heights, kernel: Kernel, edge: str, alpha: float, layers: int) -> Heights:
    """The recurrence as the manual states it."""
    weights = np.array(kernel) / np.sum(kernel)
    for _ in range(layers):
        convolved = ndimage.convolve(heights, weights, mode=SCIPY_MODES[edge])
        heights = (1 - alpha) * heights + alpha * convolved
    return heights


def with_texgraph(texgraph: str, scratch: Path, settings: str) -> Heights:
    """Diffuses `in.png` in the scratch folder."""
    graph, out = scratch / "diffuse.ron", scratch / "out.png"
    graph.write_text(f'Diffuse(input: Image(path: "in.png"), {settings})')
    subprocess.run([texgraph, "render", graph, "-o", out, "--depth", "16"], check=True)
    return np.asarray(Image.open(out)) / LEVELS


def main() -> int:
    """Prints the largest error of each case, and fails if any is too large."""
    texgraph, scratch = sys.argv[1], Path(sys.argv[2])
    samples = np.random.default_rng(1).integers(0, LEVELS, (187, 301), np.uint16, endpoint=True)
    Image.fromarray(samples).save(scratch / "in.png")
    errors = []
    for name, kernel in KERNELS.items():
        for edge in SCIPY_MODES:
            for alpha, layers in [(1.0, 1), (0.5, 150)]:
                settings = f"edge: {edge}, alpha: {alpha}, layers: {layers}"
                found = with_texgraph(texgraph, scratch, f"kernel: {kernel}, {settings}")
                expected = with_scipy(samples / LEVELS, kernel, edge, alpha, layers)
                errors.append(np.abs(found - expected).max())
                print(f"{name}, {settings}: off by at most {errors[-1]:.1e}")
    return int(max(errors) > TOLERANCE)


if __name__ == "__main__":
    sys.exit(main())

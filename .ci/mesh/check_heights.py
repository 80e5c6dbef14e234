"""Compare a terrain mesh with the heightmap that it was made from.

The heightmap is decoded here, independently of texgraph. Exits with 1 on any fault.
"""

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import trimesh
from check_mesh import load
from numpy.typing import NDArray
from PIL import Image

Heights = NDArray[np.float64]

# 32-bit floats hold a few thousand metres to about a millimetre.
ROUNDING = 0.01


def read_heights(path: Path) -> Heights:
    """Read 16-bit gray as 0..1, and RGB as the metres of Terrain-RGB."""
    with Image.open(path) as image:
        samples = np.asarray(image, dtype=np.float64)
        if image.mode.startswith("I"):
            return samples / 65535
    return samples[..., :3] @ [65536, 256, 1] / 10 - 10000


def surface(mesh: trimesh.Trimesh, spacing: float, shape: tuple[int, ...]) -> Heights:
    """Find the mesh's level over each sample; it is NaN where no face covers one."""
    levels = np.full(shape, np.nan)
    places = np.rint(mesh.vertices[:, [0, 2]] / spacing).astype(int)
    levels[places[:, 1], places[:, 0]] = mesh.vertices[:, 1]
    if not np.isnan(levels).any():
        return levels
    for face in mesh.faces:
        corners = places[face]
        (left, top), (right, bottom) = corners.min(axis=0), corners.max(axis=0)
        y, x = np.mgrid[top : bottom + 1, left : right + 1].reshape(2, -1)
        matrix = np.vstack([corners.T, np.ones(3)])
        weights = np.linalg.solve(matrix, np.stack([x, y, np.ones_like(x)]))
        inside = (weights > -1e-9).all(axis=0)
        levels[y[inside], x[inside]] = mesh.vertices[face, 1] @ weights[:, inside]
    return levels


def faults(options: argparse.Namespace) -> Iterator[str]:
    """Say how the mesh differs from the heightmap and from the known heights."""
    mesh = load(options.mesh)
    expected = read_heights(options.heightmap) * options.height
    worst = np.abs(surface(mesh, options.spacing, expected.shape) - expected).max()
    if not worst <= options.error + ROUNDING:
        yield f"it misses a sample by {worst}"
    levels = mesh.bounds[:, 1]
    if not np.allclose(levels, options.levels, rtol=0, atol=options.error + 0.06):
        yield f"its levels run from {levels[0]} to {levels[1]}"


def main() -> int:
    """Check the mesh named on the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("mesh", type=Path)
    parser.add_argument("heightmap", type=Path)
    parser.add_argument("--spacing", type=float, required=True)
    parser.add_argument("--height", type=float, default=1, help="what 1 stands for")
    parser.add_argument("--error", type=float, default=0, help="as a length")
    parser.add_argument("--levels", type=float, nargs=2, required=True, help="low, top")
    options = parser.parse_args()

    found = list(faults(options))
    print(f"{options.mesh}: {'; '.join(found) or 'the heights agree'}")
    return int(bool(found))


if __name__ == "__main__":
    sys.exit(main())

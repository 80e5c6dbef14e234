"""Times the peers that are Python libraries. Prints seconds, and for a mesh its triangles."""

import math
import sys
import timeit

import numpy as np
from pydelatin import Delatin
from scipy import ndimage


def diffuse() -> None:
    # One convolution a layer, with alpha folded into the kernel: SciPy's quickest form of it.
    kernel = 0.5 * np.array([[1, 1, 1], [1, 2, 1], [1, 1, 1]]) / 10
    kernel[1, 1] += 0.5
    noise = np.random.default_rng(0).random((1000, 1000), dtype=np.float32)

    def run() -> None:
        heights = noise
        for _ in range(150):
            heights = ndimage.convolve(heights, kernel, mode="reflect")

    print(min(timeit.repeat(run, number=1, repeat=3)))


def mesh(path: str) -> None:
    samples = np.fromfile(path, dtype="<f4")
    heights = samples.reshape(-1, math.isqrt(samples.size))

    def run() -> int:
        return len(Delatin(heights, max_error=0.005).triangles)

    print(min(timeit.repeat(run, number=1, repeat=3)), run())


if sys.argv[1] == "diffuse":
    diffuse()
else:
    mesh(sys.argv[2])

"""Images as decoders other than texgraph's see them, and a way to run texgraph."""

import io
import os
import subprocess
from pathlib import Path

import numpy as np
import OpenEXR
import png
import tifffile
from PIL import Image, ImageOps

LEVEL = 1 / 255


def render(*arguments: str | Path) -> str:
    """Runs `texgraph render`, and gives its messages."""
    command = [os.environ["TEXGRAPH"], "render", *arguments]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise SystemExit(done.stderr)
    return done.stderr


def refusal(*arguments: str | Path) -> str:
    """Runs `texgraph render` on bad input, and gives its messages."""
    command = [os.environ["TEXGRAPH"], "render", *arguments]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 2:
        raise SystemExit(f"{arguments}: the exit code is {done.returncode}\n{done.stderr}")
    return done.stderr


def decode(path: Path) -> np.ndarray:
    """Rows of pixels of channels, with whole numbers scaled to 0..1."""
    match path.suffix:
        case ".png":
            width, height, rows, info = png.Reader(bytes=path.read_bytes()).read()
            samples = np.array([np.asarray(row) for row in rows]).reshape(height, width, -1)
            return expand_png(samples, info)
        case ".exr":
            channels = OpenEXR.File(str(path), separate_channels=True).channels()
            planes = [channels[name].pixels for name in "YRGBA" if name in channels]
            return np.stack(planes, axis=-1).astype(float)
        case ".tif" | ".tiff":
            with tifffile.TiffFile(path) as file:
                page = file.pages.first
                samples = page.asarray()
                return scaled(np.moveaxis(samples, 0, -1) if page.axes == "SYX" else samples)
        case ".dds":
            # Pillow knows BC1 and BC3 only by their DXGI numbers without sRGB.
            data = bytearray(path.read_bytes())
            data[128] = {72: 71, 78: 77}.get(data[128], data[128])
            return from_pillow(Image.open(io.BytesIO(data)))
        case _:
            return from_pillow(ImageOps.exif_transpose(Image.open(path)))


def expand_png(samples: np.ndarray, info: dict) -> np.ndarray:
    """Applies the palette or the colour key. pypng's own way would also apply sBIT."""
    if "palette" in info and info["planes"] == 1:
        return np.array(info["palette"])[samples[..., 0]] / 255
    values = samples / (2 ** info["bitdepth"] - 1)
    if "transparent" in info:
        values = np.dstack([values, (samples != info["transparent"]).any(axis=-1)])
    return values


def from_pillow(image: Image.Image) -> np.ndarray:
    if image.mode == "P":
        image = image.convert("RGBA" if image.has_transparency_data else "RGB")
    return scaled(np.asarray(image))


def scaled(samples: np.ndarray) -> np.ndarray:
    most = np.iinfo(samples.dtype).max if samples.dtype.kind in "iu" else 1
    return np.atleast_3d(samples).astype(float) / most


def rgba(samples: np.ndarray) -> np.ndarray:
    channels = samples.shape[-1]
    color = samples[..., :3] if channels > 2 else samples[..., [0, 0, 0]]
    return np.dstack([color, samples[..., -1] if channels % 2 == 0 else np.ones(color.shape[:2])])


def expect(
    what: object, found: np.ndarray, expected: np.ndarray, worst: float = 0, mean: float = 1e9
) -> None:
    """Fails on a difference above `worst` or a mean one above `mean`, beyond rounding to float32."""
    if found.shape != expected.shape:
        raise SystemExit(f"{what}: the shape is {found.shape}, not {expected.shape}")
    off = np.abs(found - expected) - 1e-7 * np.abs(expected)
    if not (off.max() <= worst and off.mean() <= mean):
        levels = f"{off.max() / LEVEL:.4f} levels at worst, {off.mean() / LEVEL:.4f} on average"
        raise SystemExit(f"{what}: off by {levels}")

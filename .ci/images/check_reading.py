"""Every image in $DATA, and some kinds that it lacks, load to an outside decoder's samples."""

import json
import os
from pathlib import Path

import numpy as np
import OpenEXR
import tifffile
from outside import LEVEL, decode, expect, render, rgba

IMAGES = {".bmp", ".exr", ".jpg", ".png", ".tga", ".tiff", ".webp"}
# Decoders may round JPEG's transform and enlarge its chroma in their own ways.
JPEG_TOLERANCE = {"worst": 8 * LEVEL, "mean": 0.5 * LEVEL}


def made_here() -> list[Path]:
    """Height maps and layouts as other programs write them."""
    folder = Path("made")
    folder.mkdir()
    noise = np.random.default_rng(1).random((40, 24, 4))
    gray, planes = noise[..., 0], np.moveaxis(noise[..., :3], -1, 0)
    for name, samples, options in [
        ("float", (gray * 4000).astype("f4"), {"compression": "zlib", "predictor": True}),
        ("half", gray.astype("f2"), {"byteorder": ">"}),
        ("double", gray, {"bigtiff": True}),
        ("signed", (gray * 9000 - 400).astype("i2"), {"tile": (16, 16)}),
        ("planar", (planes * 65535).astype("u2"), {"photometric": "rgb", "planarconfig": 2}),
        ("gray-alpha", (noise[..., :2] * 255).astype("u1"), {"extrasamples": [2]}),
    ]:
        tifffile.imwrite(folder / f"{name}.tiff", samples, **options)
    for name in ["PIZ", "ZIPS", "PXR24", "B44"]:
        header = {"compression": getattr(OpenEXR, f"{name}_COMPRESSION")}
        OpenEXR.File(header, {"RGBA": noise.astype("f2")}).write(str(folder / f"{name}.exr"))
    return sorted(folder.resolve().iterdir())


def finite(samples: np.ndarray) -> np.ndarray:
    """NaN is 0, and an infinity is its channel's finite extreme."""
    kept = np.where(np.isfinite(samples), samples, 0)
    return np.clip(np.nan_to_num(samples), kept.min(axis=(0, 1)), kept.max(axis=(0, 1)))


def main() -> None:
    data = Path(os.environ["DATA"]).resolve()
    files = sorted(path for path in data.rglob("*") if path.suffix in IMAGES)
    if missing := IMAGES - {path.suffix for path in files}:
        raise SystemExit(f"{data} has no {missing}")
    files += made_here()
    graphs = [Path(f"{index}.ron") for index in range(len(files))]
    for graph, path in zip(graphs, files, strict=True):
        graph.write_text(f"Image(path: {json.dumps(str(path), ensure_ascii=False)}, kind: Data)")
    messages = render(*graphs, "-o", "read/{graph}.exr")
    mended = 0
    for graph, path in zip(graphs, files, strict=True):
        found, expected = decode(Path(f"read/{graph.stem}.exr")), decode(path)
        if (found.shape[-1] == 1) != (expected.shape[-1] == 1):
            raise SystemExit(f"{path}: only one of the two decoders finds it gray")
        mended += not np.isfinite(expected).all()
        tolerance = JPEG_TOLERANCE if path.suffix == ".jpg" else {}
        expect(path, rgba(found), rgba(finite(expected)), **tolerance)
    if messages.count("are not finite") != mended:
        raise SystemExit(f"{mended} files should have a warning:\n{messages}")
    print(f"{len(files)} files are read as outside decoders read them")


if __name__ == "__main__":
    main()

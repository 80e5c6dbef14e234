"""Mesh elevation files, and compare the vertices with what rasterio reads.

Exits with 1 on any fault.
"""

import json
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import rasterio
import rasterio.shutil
from numpy.typing import NDArray
from rasterio import Affine
from rasterio.warp import transform

Grid = NDArray[np.float64]

UTM = Affine(20, 0, 500_000, 0, -30, 5_000_000)
DEGREES = Affine(1 / 3600, 0, 10, 0, -1 / 1200, -52)
SURVEY_FOOT = 1200 / 3937
UNITS = {None: 1, "m": 1, "metre": 1, "ft": 0.3048, "US survey foot": SURVEY_FOOT}
ROW, COLUMN = np.mgrid[:150, :170]
LAND = np.round(60 + 50 * np.sin(COLUMN / 17) * np.cos(ROW / 23) + ROW / 10)
HOLE = np.hypot(ROW - 60, COLUMN - 70) < 9


def write(
    name: str, heights: Grid = LAND, band: dict[str, object] | None = None, **options: object
) -> Path:
    """Write a GeoTIFF, with `band` as the attributes of its one band."""
    profile = {"driver": "GTiff", "dtype": "float32", "crs": "EPSG:32632"}
    profile |= {"transform": UTM, "count": 1, "height": 150, "width": 170} | options
    with rasterio.open(name, "w", **profile) as file:
        file.write(heights.astype(profile["dtype"]), 1)
        for attribute, value in (band or {}).items():
            setattr(file, attribute, [value])
    return Path(name)


def converted(source: Path, name: str, **options: object) -> Path:
    """Copy a file into another format."""
    rasterio.shutil.copy(source, name, **options)
    return Path(name)


def files() -> Iterator[Path]:
    """Write one file for each way of storing heights."""
    for bits in (8, 16, 32, 64):
        yield write(f"uint{bits}.tif", dtype=f"uint{bits}", compress="lzw")
        yield write(f"int{bits}.tif", LAND - 50, dtype=f"int{bits}", endianness="big")
    yield write("float64.tif", LAND / 7, dtype="float64", bigtiff="yes")
    yield write("half.tif", nbits=16)
    yield write("low.tif", LAND / 100, compress="zstd", predictor=3)
    marks = {"int16": -32768, "uint16": 0, "float32": -3.4028234663852886e38}
    for kind, mark in marks.items():
        holed = np.where(HOLE, mark, LAND)
        yield write(f"void_{kind}.tif", holed, dtype=kind, nodata=mark)
    yield write("nan.tif", np.where(HOLE, np.nan, LAND))
    sparse = np.where((ROW < 32) & (COLUMN < 32), -9999, LAND)
    tiles = {"tiled": True, "blockxsize": 16, "blockysize": 16, "sparse_ok": True}
    yield write("sparse.tif", sparse, nodata=-9999, **tiles)
    masked = write("masked.tif", np.where(HOLE, 7777, LAND))
    with rasterio.Env(GDAL_TIFF_INTERNAL_MASK=True), rasterio.open(masked, "r+") as it:
        it.write_mask(~HOLE)
    yield masked
    cloud = {"driver": "COG", "blocksize": 128, "predictor": "yes"}
    yield converted(Path("void_int16.tif"), "cog.tif", compress="deflate", **cloud)
    yield converted(masked, "cog_masked.tif", **cloud)
    yield converted(Path("void_int16.tif"), "grid.asc", driver="AAIGrid")

    scaled = {"scales": 0.25, "offsets": -400.0}
    yield write("scaled.tif", band=scaled, dtype="uint16")
    yield write("scaled_3d.tif", band=scaled, dtype="int16", crs="EPSG:32632+5773")
    yield write("feet.tif", band={"units": "ft"})
    yield write("survey_feet.tif", crs="EPSG:2263+6360")
    yield write("map_in_feet.tif", band={"units": "m"}, crs="EPSG:2263")
    degrees = write("degrees.tif", crs="EPSG:4326", transform=DEGREES)
    yield degrees
    yield converted(degrees, "degrees.asc", driver="AAIGrid")
    yield write("mercator.tif", crs="EPSG:3857")
    yield write("south_up.tif", transform=UTM * Affine.scale(1, -1))
    yield write("turned.tif", transform=Affine.rotation(20) * UTM)


def cell(file: rasterio.DatasetReader) -> list[float]:
    """Measure the middle cell in metres, on the globe unless the map is true enough."""
    steps = [(0, 0), (1, 0), (0, 1)]
    middle = file.transform * Affine.translation(file.width / 2, file.height / 2)
    places = np.array([middle * step for step in steps])
    if file.crs.is_geographic or file.crs.to_epsg() == 3857:
        places = np.array(transform(file.crs, "EPSG:4978", *places.T, [0] * 3)).T
    else:
        places = places * file.crs.linear_units_factor[1]
    return list(np.linalg.norm(places[1:] - places[0], axis=1))


def vertices(glb: bytes) -> Grid:
    """Read the positions in a GLB."""
    length = int.from_bytes(glb[12:16], "little")
    document = json.loads(glb[20 : 20 + length])
    attributes = document["meshes"][0]["primitives"][0]["attributes"]
    accessor = document["accessors"][attributes["POSITION"]]
    view = document["bufferViews"][accessor["bufferView"]]
    start = 28 + length + view.get("byteOffset", 0) + accessor.get("byteOffset", 0)
    strides = (view.get("byteStride", 12), 4)
    shape = (accessor["count"], 3)
    return np.ndarray(shape, "<f4", glb, start, strides).astype(np.float64)


def faults(texgraph: str, path: Path) -> Iterator[str]:
    """Say how the mesh of a file differs from the file."""
    command = [texgraph, "mesh", str(path), "-o", "-", "--format", "glb"]
    run = subprocess.run(command, capture_output=True, check=False)
    if run.returncode != 0:
        yield run.stderr.decode()
        return
    with rasterio.open(path) as file:
        stored = file.read(1, masked=True).astype(np.float64).filled(np.nan)
        expected = (stored * file.scales[0] + file.offsets[0]) * UNITS[file.units[0]]
        expected = expected[::-1] if file.transform.determinant > 0 else expected
        sides = cell(file)
    found = vertices(run.stdout).reshape(*expected.shape, 3)
    if not np.allclose(found[1, 1, [0, 2]], sides, rtol=1e-4):
        yield f"its cell is {found[1, 1, [0, 2]]}, not {sides}"
    levels, is_void = found[..., 1], np.isnan(expected)
    if not np.allclose(levels[~is_void], expected[~is_void], rtol=1e-6, atol=0):
        yield f"a height is off by {np.nanmax(np.abs(levels - expected))}"
    if np.ptp(levels) > np.ptp(levels[~is_void]):
        yield "a void sets the range"
    counted = re.search(rb"(\d+) void", run.stderr)
    if (int(counted[1]) if counted else 0) != is_void.sum():
        yield f"it has {is_void.sum()} voids, but says {run.stderr!r}"


def main() -> int:
    """Check the files written here, and the real ones."""
    texgraph, real = sys.argv[1], Path(sys.argv[2]) / "dems"
    paths = [*files(), real / "hawaii.tiff", real / "N44W072.hgt"]
    found = [f"{path}: {fault}" for path in paths for fault in faults(texgraph, path)]
    print("\n".join(found) or f"{len(paths)} elevation files agree with rasterio")
    return int(bool(found))


if __name__ == "__main__":
    sys.exit(main())

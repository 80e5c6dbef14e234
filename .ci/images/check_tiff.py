"""A matrix of TIFFs from tifffile and Pillow: each reads right, or is refused by its feature."""

import itertools
import random
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import tifffile
from outside import LEVEL, decode, expect, refusal, render, scaled
from PIL import Image, ImageCms, ImageOps

FOLDER = Path("tiffs")
# No strip or tile below divides these.
HEIGHT, WIDTH = 37, 43
NOISE = np.random.default_rng(1)
NAMES = itertools.count()
LAYOUTS = [{}, {"rowsperstrip": 5}, {"tile": (16, 32)}, {"tile": (48, 64)}]
TYPES = ["u1", "u2", "u4", "u8", "i1", "i2", "i4", "i8", "f2", "f4", "f8"]
COMPRESSIONS = [None, "lzw", "zlib", "deflate", "packbits", "zstd", "lzma"]
# The photometric kind, its extra samples (0 is a spare one), and the bands that should be read.
KINDS = [
    ("minisblack", [], [0]),
    ("minisblack", [0], [0]),
    ("minisblack", [2], [0, 0, 0, 1]),
    ("minisblack", [2, 0], [0, 0, 0, 1]),
    ("minisblack", [0, 0], [0, 1, 2]),
    ("minisblack", [0, 0, 0], [0, 1, 2, 3]),
    ("rgb", [], [0, 1, 2]),
    ("rgb", [0], [0, 1, 2]),
    ("rgb", [1], [0, 1, 2, 3]),
    ("rgb", [2], [0, 1, 2, 3]),
    ("rgb", [0, 2], [0, 1, 2, 4]),
    ("rgb", [2, 0, 0], [0, 1, 2, 3]),
]


@dataclass
class Cell:
    path: Path
    what: str
    expected: np.ndarray
    worst: float = 2e-7
    mean: float = 1


def samples(kind: str, bands: int, size: tuple[int, int] = (HEIGHT, WIDTH)) -> np.ndarray:
    """Noise over the type's whole range, with a flat part for the coders of runs."""
    shape, dtype = (*size, bands), np.dtype(kind)
    if dtype.kind == "f":
        values = NOISE.normal(0, 3, shape).astype(dtype)
    else:
        values = NOISE.integers(np.iinfo(dtype).min, np.iinfo(dtype).max, shape, dtype)
    values[9:20, 4:] = values[9, 4]
    return values


def smooth(bands: int) -> np.ndarray:
    y, x = np.mgrid[:HEIGHT, :WIDTH]
    waves = [np.sin(x / (19 + 2 * band) + y / (23 - 3 * band) + band) for band in range(bands)]
    return (np.dstack(waves) * 100 + 128).astype("u1")


def new_path() -> Path:
    return FOLDER / f"{next(NAMES)}.tif"


def written(values: np.ndarray, planar: bool = False, **options: object) -> tuple[Path, str]:
    path = new_path()
    if values.shape[-1] == 1:
        values = values[..., 0]
    else:
        options["planarconfig"] = "separate" if planar else "contig"
        values = np.moveaxis(values, -1, 0) if planar else values
    tifffile.imwrite(path, values, **options)
    options.pop("colormap", None)
    return path, f"{values.dtype} {options}"


def saved(image: Image.Image, **options: object) -> tuple[Path, str]:
    path = new_path()
    image.save(path, **options)
    return path, f"Pillow's {image.mode} {options}"


def storage() -> Iterator[Cell]:
    """Every kind with every type and compression. The rest is drawn at random for each."""
    pick = random.Random(1).choice
    for (kind, extra, bands), dtype, compression in itertools.product(KINDS, TYPES, COMPRESSIONS):
        values = samples(dtype, (3 if kind == "rgb" else 1) + len(extra))
        takes_predictor = compression not in (None, "packbits") and dtype not in ("u8", "i8")
        file = written(
            values,
            photometric=kind,
            extrasamples=extra,
            compression=compression,
            compressionargs={"level": 1} if compression == "lzma" else None,
            predictor=takes_predictor and pick([False, True]),
            planar=pick([False, True]),
            byteorder=pick("<>"),
            bigtiff=pick([False, True]),
            **pick(LAYOUTS),
        )
        yield Cell(*file, scaled(values)[..., bands])
    # Long enough to fill LZW's table, and each decompressor's window.
    for compression in COMPRESSIONS:
        values = samples("u1", 3, (300, 1100)) & 0x0F
        yield Cell(*written(values, compression=compression, rowsperstrip=300), scaled(values))


def widest_window() -> Iterator[Cell]:
    """Zstandard as libtiff writes it at level 22: as a stream, which asks for 128 MiB."""
    values = samples("u1", 1)
    block = (values.size << 3 | 1).to_bytes(3, "little") + values.tobytes()
    frame = b"\x28\xb5\x2f\xfd\x00\x88" + block
    options = {"shape": (HEIGHT, WIDTH), "dtype": "u1", "compression": "zstd"}
    tifffile.imwrite(path := new_path(), iter([frame]), **options)
    yield Cell(path, "a wide window", scaled(values))


def depths() -> Iterator[Cell]:
    for bits, layout in itertools.product([1, 2, 3, 4, 6, 10, 12, 14], LAYOUTS):
        most = 2**bits - 1
        values = samples("u1" if bits < 8 else "u2", 1) & most
        options = {"bitspersample": bits, **layout}
        stored = values.astype(bool) if bits == 1 else values
        yield Cell(*written(stored, photometric="minisblack", **options), values / most)
        yield Cell(*written(stored, photometric="miniswhite", **options), 1 - values / most)


def colors() -> Iterator[Cell]:
    for dtype, layout, planar in itertools.product(["u1", "u2"], LAYOUTS, [False, True]):
        options = {"compression": "lzw", "planar": planar, **layout}
        most, gray = np.iinfo(dtype).max, samples(dtype, 1)
        yield Cell(*written(gray, photometric="miniswhite", **options), 1 - scaled(gray))
        palette = NOISE.integers(0, 65536, (3, most + 1), "u2")
        file = written(gray, photometric="palette", colormap=palette, **options)
        yield Cell(*file, palette.T[gray[..., 0]] / 65535)
        for extra in [[], [2]]:
            inks = samples(dtype, 4 + len(extra))
            paper = 1 - scaled(inks)
            expected = np.dstack([paper[..., :3] * paper[..., 3:4], 1 - paper[..., 4:]])
            file = written(inks, photometric="separated", extrasamples=extra, **options)
            yield Cell(*file, expected, worst=1.01 / most)
    floats = samples("f4", 1)
    yield Cell(*written(floats, photometric="miniswhite"), 1 - scaled(floats))


def pictures_within() -> Iterator[Cell]:
    """JPEG and WebP."""
    for layout in [{}, {"rowsperstrip": 16}, {"tile": (16, 32)}]:
        jpeg = {"compression": "jpeg", **layout}
        for path, what in [
            written(smooth(1), **jpeg),
            written(smooth(3), photometric="rgb", planar=True, **jpeg),
            written(smooth(3), compressionargs={"outcolorspace": "rgb"}, **jpeg),
            *(written(smooth(3), subsampling=by, **jpeg) for by in [(1, 1), (2, 1), (2, 2)]),
        ]:
            yield Cell(path, what, decode(path), worst=8 * LEVEL, mean=0.6 * LEVEL)
        for bands in [3, 4]:
            values = samples("u1", bands) | 1
            values[:16, :, 3:] = 255
            webp = {"compression": "webp", "compressionargs": {"lossless": True}, **layout}
            yield Cell(*written(values, **webp), scaled(values))


def from_libtiff() -> Iterator[Cell]:
    """Pillow writes through libtiff, which also has the fax codes and the other fill order."""
    picture = Image.fromarray(smooth(4))
    plain = ["raw", "tiff_lzw", "tiff_adobe_deflate", "packbits"]
    for mode, shown, compressions in [
        ("1", "L", [*plain, "tiff_ccitt", "group3", "group4"]),
        ("L", "L", [*plain, "jpeg"]),
        ("LA", "RGBA", plain),
        ("P", "RGB", plain),
        ("PA", "RGBA", plain),
        ("RGB", "RGB", [*plain, "jpeg"]),
        ("RGBA", "RGBA", [*plain, "jpeg"]),
        ("CMYK", "RGB", [*plain, "jpeg"]),
        ("YCbCr", "RGB", [*plain, "jpeg"]),
    ]:
        image = (picture if "A" in mode else picture.convert("RGB")).convert(mode)
        for compression, order in itertools.product(compressions, [1, 2]):
            # Pillow's own writer, for raw samples, states the fill order without obeying it.
            if order == 2 and compression in ("raw", "jpeg"):
                continue
            path, what = saved(image, compression=compression, tiffinfo={266: order, 278: 16})
            source = Image.open(path) if compression == "jpeg" else image
            worst = 3 if compression == "jpeg" else 2 if mode in ("CMYK", "YCbCr") else 0
            yield Cell(path, what, scaled(np.asarray(source.convert(shown))), worst * LEVEL)
    page = Image.fromarray(np.repeat(samples("u1", 1)[..., 0] > 200, 90, axis=1))
    for compression, options in [("tiff_ccitt", 0), ("group3", 0), ("group3", 4), ("group4", 0)]:
        file = saved(page, compression=compression, tiffinfo={292: options} if options else {})
        yield Cell(*file, np.atleast_3d(page).astype(float))
    rgb, lab = ImageCms.createProfile("sRGB"), ImageCms.createProfile("LAB")
    image = ImageCms.profileToProfile(picture.convert("RGB"), rgb, lab, outputMode="LAB")
    exact = ImageCms.Flags.NOOPTIMIZE
    back = ImageCms.profileToProfile(image, lab, rgb, outputMode="RGB", flags=exact)
    yield Cell(*saved(image), scaled(np.asarray(back)), worst=LEVEL)


def several_pictures() -> Iterator[Cell]:
    main, small = samples("u1", 3), smooth(3)[::4, ::4]
    thumbnail, mask = (small, {"subfiletype": 1}), (main[..., 0] > 9, {"subfiletype": 4})
    for what, pages in {
        "a thumbnail first": [thumbnail, (main, {})],
        "a mask first": [mask, thumbnail, (main, {})],
        "overviews after": [(main, {"tile": (16, 16)}), thumbnail],
        "overviews below": [(main, {"subifds": 1}), thumbnail],
        "the picture below a thumbnail": [(small, {"subfiletype": 1, "subifds": 1}), (main, {})],
        "two pages": [(main, {}), (smooth(3), {})],
        "only an overview": [(main, {"subfiletype": 1})],
    }.items():
        for bigtiff in [False, True]:
            with tifffile.TiffWriter(path := new_path(), bigtiff=bigtiff) as file:
                for values, options in pages:
                    file.write(values, metadata=None, **options)
            yield Cell(path, what, scaled(main))
    for orientation in range(1, 9):
        image = Image.fromarray(main)
        image.getexif()[274] = orientation
        file = written(main, tile=(16, 16), extratags=[(274, "H", 1, orientation)])
        yield Cell(*file, scaled(np.asarray(ImageOps.exif_transpose(image))))
    tile, sparse = main[:16, :16, 0], np.zeros((16, 32, 1))
    tifffile.imwrite(
        path := new_path(), iter([tile, None]), shape=(16, 32), dtype="u1", tile=(16, 16)
    )
    sparse[:, :16] = scaled(tile)
    yield Cell(path, "a tile left out", sparse)


def refused() -> Iterator[tuple[Path, str]]:
    """Files with the words that their refusal must have."""
    gray, deep = smooth(1), smooth(1).astype("u2") * 16
    for name, compression in [
        ("LERC", "lerc"),
        ("PNG compression", "png"),
        ("JPEG 2000", "jpeg2000"),
        ("JPEG XL", "jpegxl"),
        ("JPEG XR", "jpegxr"),
    ]:
        yield written(gray, compression=compression)[0], name
    yield written(deep, compression="jpeg", bitspersample=12)[0], "12-bit JPEG"
    yield written(gray.astype("c8"))[0], "complex samples"
    yield written(np.zeros((8, 8, 1), "f4"), compression="zlib", predictor=34894)[0], "predictor"
    yield written(deep, photometric="cfa")[0], "raw samples"
    yield written(samples("i2", 1), photometric="miniswhite")[0], "white is zero"
    tifffile.imwrite(path := new_path(), np.zeros((5, 16, 16), "u1"), volumetric=True)
    yield path, "a volume"
    bilevel = Image.fromarray(gray[..., 0] > 128)
    yield saved(bilevel, compression="group3", tiffinfo={292: 1})[0], "two-dimensional Group 3"
    path = saved(Image.fromarray(smooth(3)).convert("YCbCr"))[0]
    with tifffile.TiffFile(path, mode="r+") as file:
        file.pages.first.tags["YCbCrSubSampling"].overwrite((2, 2))
    yield path, "subsampled YCbCr"


def graph(path: Path) -> Path:
    path.with_suffix(".ron").write_text(f'Image(path: "{path.name}", kind: Data)')
    return path.with_suffix(".ron")


def main() -> None:
    FOLDER.mkdir()
    parts = [
        storage,
        widest_window,
        depths,
        colors,
        pictures_within,
        from_libtiff,
        several_pictures,
    ]
    cells = [cell for part in parts for cell in part()]
    render(*(graph(cell.path) for cell in cells), "-o", FOLDER / "{graph}.exr")
    for cell in cells:
        found = decode(cell.path.with_suffix(".exr"))
        expect(f"{cell.path} ({cell.what})", found, cell.expected, cell.worst, cell.mean)
    refusals = list(refused())
    for path, feature in refusals:
        message = refusal(graph(path), "-o", FOLDER / "refused.exr")
        if feature not in message or "damaged" in message:
            raise SystemExit(f"{path} should be refused for {feature}:\n{message}")
    print(f"{len(cells)} kinds of TIFF read right, and {len(refusals)} are refused by name")


if __name__ == "__main__":
    main()

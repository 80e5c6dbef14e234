"""Every format that texgraph writes reads back in an outside decoder."""

import os
import subprocess
from pathlib import Path

import numpy as np
from outside import LEVEL, decode, expect, from_pillow, render, rgba
from PIL import Image, ImageSequence

# No side is a multiple of a JPEG's or a DDS's blocks. The height takes several strips in every
# format, and more than a JPEG has restart markers for.
WIDTH, HEIGHT = 131, 158
GRAPH = f"""Graph(
    size: ({WIDTH}, {HEIGHT}),
    nodes: {{
        "noise": Perlin(scale: 3, phase: "$time"),
        "color": Colorize(input: "noise", stops: [(0.1, "#d02010"), (0.9, "#30c0f0")]),
    }},
    outputs: {{
        "gray": Contrast(input: "noise", amount: 3),
        "color": "color",
        "normal": NormalMap(input: "noise", height: 0.2),
        "alpha": Opacity(input: "color", amount: Contrast(input: "noise", amount: 1.1)),
    }},
)"""
ALL = ["gray", "color", "normal", "alpha"]
OPAQUE = ALL[:3]
FRAMES, FPS = 6, 30


def write(extension: str, flags: str, outputs: list[str]) -> dict[str, Path]:
    stem = f"written/{extension}{flags.replace(' ', '')}"
    chosen = [word for output in outputs for word in ("--output", output)]
    render("graph.ron", "-o", f"{stem}_{{output}}.{extension}", *flags.split(), *chosen)
    return {output: Path(f"{stem}_{output}.{extension}") for output in outputs}


def rounded(samples: np.ndarray, most: int) -> np.ndarray:
    return np.floor(samples.clip(0, 1) * most + 0.5) / most


def check_lossless(truth: dict[str, np.ndarray]) -> None:
    for extension, depth in [("png", 8), ("png", 16), ("tif", 8), ("tif", 16), ("tga", 8)]:
        for name, path in write(extension, f"--depth {depth}", ALL).items():
            expect(path, decode(path), rounded(truth[name], 2**depth - 1))
    for name, path in write("tif", "--compression small", ALL).items():
        with Image.open(path) as by_libtiff:
            expect(path, from_pillow(by_libtiff), rounded(truth[name], 255))
    for name, path in write("webp", "", ALL).items():
        expect(path, rgba(decode(path)), rgba(rounded(truth[name], 255)))
    raw = np.fromfile(write("r16", "", ["gray"])["gray"], "<u2").reshape(HEIGHT, WIDTH, 1)
    expect("r16", raw / 65535, rounded(truth["gray"], 65535))


def check_exr(truth: dict[str, np.ndarray]) -> None:
    for flags, worst in [("", 1e-6), ("--depth 16 --compression small", 1e-3)]:
        for name, path in write("exr", flags, ALL).items():
            expected = truth[name].copy()
            if name in ("color", "alpha"):
                v = expected[..., :3]
                linear = np.where(v <= 0.04045, v / 12.92, ((v + 0.055) / 1.055) ** 2.4)
                expected[..., :3] = linear * rgba(expected)[..., 3:]
            expect(path, decode(path), expected, worst)


def check_lossy(truth: dict[str, np.ndarray]) -> None:
    """The tolerances are in 8-bit levels: at worst, and on average."""
    for extension, flags, outputs, worst, mean in [
        ("jpg", "", OPAQUE, 12, 1.5),
        ("jpg", "--quality 100", OPAQUE, 5, 0.7),
        ("dds", "", ALL, 16, 1.5),
        ("dds", "--bc 1", ["color"], 12, 2),
        ("dds", "--bc 3", ["alpha"], 12, 2),
    ]:
        for name, path in write(extension, flags, outputs).items():
            # BC5 leaves z to the shader.
            kept = 2 if (extension, name) == ("dds", "normal") else 4
            found, expected = (rgba(v)[..., :kept] for v in (decode(path), truth[name].clip(0, 1)))
            expect(path, found, expected, worst * LEVEL, mean * LEVEL)


def check_bands() -> None:
    """A picture far larger than its budget, through a pipe."""
    Path("tall.ron").write_text(
        'Graph(size: (301, 2999), outputs: {"out": NormalMap(input: Perlin)})'
    )
    render("tall.ron", "-o", "tall.png")
    expected = decode(Path("tall.png"))
    for extension, worst in [("tif", 0), ("tga", 0), ("exr", 0.51), ("jpg", 12)]:
        path = Path(f"tall.{extension}")
        flags = ["--format", extension, "--memory", "2M", "-o", "-"]
        command = [os.environ["TEXGRAPH"], "render", "tall.ron", *flags]
        path.write_bytes(subprocess.check_output(command))
        expect(path, decode(path), expected, worst * LEVEL)


def check_animations() -> None:
    write("png", f"--frames {FRAMES}", ALL)
    # A palette serves rare colours badly, so it is the mean that holds a GIF.
    for extension, worst in [("apng", 0), ("gif", 64 * LEVEL)]:
        for name, path in write(extension, f"--frames {FRAMES} --fps {FPS}", ALL).items():
            animation, milliseconds = Image.open(path), 0
            for index, frame in enumerate(ImageSequence.Iterator(animation)):
                found = from_pillow(frame.convert("RGBA"))
                expected = rgba(decode(Path(f"written/png--frames{FRAMES}_{name}_{index:04}.png")))
                if extension == "gif":
                    expected[..., 3] = expected[..., 3] > 0.5
                    found, expected = (v * v[..., 3:] for v in (found, expected))
                expect(f"{path}, frame {index}", found, expected, worst, 2 * LEVEL)
                milliseconds += frame.info["duration"]
            timing = (animation.n_frames, animation.info["loop"], round(milliseconds))
            if timing != (FRAMES, 0, 1000 * FRAMES // FPS):
                raise SystemExit(f"{path}: its frames, loops and milliseconds are {timing}")


def main() -> None:
    Path("graph.ron").write_text(GRAPH)
    truth = {name: decode(path) for name, path in write("tif", "--depth 32", ALL).items()}
    if not (truth["gray"].min() < 0 and truth["gray"].max() > 1):
        raise SystemExit("a float TIFF is clamped")
    check_lossless(truth)
    check_exr(truth)
    check_lossy(truth)
    check_bands()
    check_animations()
    print("every format written is read back by an outside decoder")


if __name__ == "__main__":
    main()

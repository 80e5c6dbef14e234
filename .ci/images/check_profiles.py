"""Profiles that are not sRGB get a warning, and convert as Little CMS converts them."""

import io
from pathlib import Path

import imagecodecs
import numpy as np
import OpenEXR
from outside import LEVEL, decode, expect, render, scaled
from PIL import Image, ImageCms

D50, D65 = [0.3457, 0.3585, 1], [0.3127, 0.3290, 1]
P3 = [0.68, 0.32, 1, 0.265, 0.69, 1, 0.15, 0.06, 1]
PROPHOTO = [0.7347, 0.2653, 1, 0.1596, 0.8404, 1, 0.0366, 0.0001, 1]
SRGB = imagecodecs.cms_profile("srgb")
PROFILES = {
    "srgb": SRGB,
    "adobe": imagecodecs.cms_profile("adobergb"),
    "p3": imagecodecs.cms_profile("rgb", whitepoint=D65, primaries=P3, gamma=2.6),
    "prophoto": imagecodecs.cms_profile("rgb", whitepoint=D50, primaries=PROPHOTO, gamma=1.8),
}


def read(path: Path, settings: str) -> tuple[np.ndarray, str]:
    graph = path.with_suffix(".ron")
    graph.write_text(f'Image(path: "{path.name}", {settings})')
    messages = render(graph, "-o", "profiles/read.tif", "--depth", "32")
    return decode(Path("profiles/read.tif")), messages


def by_little_cms(image: Image.Image, profile: bytes) -> np.ndarray:
    converted = ImageCms.profileToProfile(
        image,
        io.BytesIO(profile),
        io.BytesIO(SRGB),
        ImageCms.Intent.RELATIVE_COLORIMETRIC,
        "RGB",
        flags=ImageCms.Flags.NOOPTIMIZE,
    )
    return scaled(np.asarray(converted))


def main() -> None:
    Path("profiles").mkdir()
    noise = np.random.default_rng(1).integers(0, 256, (32, 32, 3), "u1")
    for name, profile in PROFILES.items():
        for suffix in ["png", "jpg", "tif", "webp"]:
            path = Path(f"profiles/{name}.{suffix}")
            Image.fromarray(noise).save(path, icc_profile=profile)
            stored, messages = read(path, "")
            if ("profile: Convert" in messages) == (name == "srgb"):
                raise SystemExit(f"{path}: the warning is wrong:\n{messages}")
            image = Image.fromarray(np.round(stored * 255).astype("u1"))
            expect(path, read(path, "profile: Convert")[0], by_little_cms(image, profile), LEVEL)

    gray, profile = Image.fromarray(noise[..., 0]), imagecodecs.cms_profile("gray", gamma=1.8)
    gray.save(path := Path("profiles/gray.png"), icc_profile=profile)
    expect(path, read(path, "profile: Convert")[0], by_little_cms(gray, profile)[..., :1], LEVEL)

    stated = {"chromaticities": (0.68, 0.32, 0.265, 0.69, 0.15, 0.06, 0.3127, 0.3290)}
    light = ((noise / 255) ** 2.6).astype("f4")
    OpenEXR.File(stated, {"RGB": light}).write(str(path := Path("profiles/p3.exr")))
    expected = by_little_cms(Image.fromarray(noise), PROFILES["p3"])
    expect(path, read(path, "profile: Convert")[0].clip(max=1), expected, LEVEL)
    print("profiles convert as in Little CMS")


if __name__ == "__main__":
    main()

"""Open OBJ, GLB and STL terrain meshes with trimesh and check their geometry.

Exits with 1 if any file has a fault.
"""

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import trimesh
from trimesh.visual import TextureVisuals
from trimesh.visual.material import PBRMaterial, SimpleMaterial


def load(path: Path) -> trimesh.Trimesh:
    """Read a file's only mesh without trimesh's repairs, which would hide faults."""
    with path.open("rb") as file:
        scene = trimesh.load_scene(
            file,
            file_type=path.suffix[1:].lower(),
            resolver=trimesh.resolvers.FilePathResolver(str(path)),
            process=False,
        )
    meshes = list(scene.geometry.values())
    if len(meshes) != 1 or not isinstance(meshes[0], trimesh.Trimesh):
        message = "expected exactly one triangle mesh"
        raise ValueError(message)
    return meshes[0]


def weld(mesh: trimesh.Trimesh) -> trimesh.Trimesh:
    """Join vertices at exactly equal positions, so that no tolerance closes a crack."""
    vertices, index = np.unique(mesh.vertices, axis=0, return_inverse=True)
    return trimesh.Trimesh(vertices, index.reshape(-1)[mesh.faces], process=False)


def shape_faults(mesh: trimesh.Trimesh, *, solid: bool, up: int) -> Iterator[str]:
    """Say how a welded mesh fails to be one upward sheet, or one closed body."""
    if not np.isfinite(mesh.vertices).all():
        yield "a position is not finite"
    if not (mesh.area_faces > 0).all():
        yield "a face has no area"
    if not mesh.is_winding_consistent:
        yield "neighbouring faces wind against each other"
    if mesh.euler_number != (2 if solid else 1):
        yield f"it is not one {'body' if solid else 'sheet'} without holes"
    if solid and not mesh.is_watertight:
        yield "it is not watertight"
    if solid and not mesh.volume > 0:
        yield f"its volume is {mesh.volume}"
    if not solid and not (mesh.triangles_cross[:, up] > 0).all():
        yield "a face does not point up"


def has_texture(mesh: trimesh.Trimesh) -> bool:
    """Tell whether the mesh has UVs and a colour image for them to index."""
    if not isinstance(mesh.visual, TextureVisuals) or mesh.visual.uv is None:
        return False
    material = mesh.visual.material
    if isinstance(material, PBRMaterial):
        image = material.baseColorTexture
    else:
        image = material.image if isinstance(material, SimpleMaterial) else None
    # trimesh stands a tiny image of its own in for a missing one; that has no format.
    return image is not None and image.format is not None


def faults(path: Path, options: argparse.Namespace) -> list[str]:
    """List everything wrong with one file."""
    try:
        mesh = load(path)
    except (OSError, ValueError) as error:
        return [f"cannot be read: {error}"]
    up = "xyz".index(options.up)
    found = list(shape_faults(weld(mesh), solid=options.solid, up=up))
    if options.triangles not in {None, len(mesh.faces)}:
        found.append(f"it has {len(mesh.faces)} triangles, not {options.triangles}")
    if options.textured and not has_texture(mesh):
        found.append("it has no colour texture")
    return found


def main() -> int:
    """Check the files named on the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--solid", action="store_true", help="expect a closed body")
    parser.add_argument("--textured", action="store_true", help="expect a colour map")
    parser.add_argument("--triangles", type=int, help="expect this many triangles")
    parser.add_argument("--up", choices=["y", "z"], default="y", help="the up axis")
    options = parser.parse_args()

    failed = False
    for path in options.files:
        found = faults(path, options)
        print(f"{path}: {'; '.join(found) or 'ok'}")
        failed |= bool(found)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())

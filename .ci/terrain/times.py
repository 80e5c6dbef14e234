"""Prints the table of times in docs/terrain.md: `times.py PATH_TO_TEXGRAPH`. CI does not run it."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

SIZES = [256, 512, 1024, 2048]
RUNS = 5
GRAPHS = [
    *(
        f"{node}(octaves: {octaves})"
        for node in ("Fractal", "DiffusionNoise")
        for octaves in (1, 2, 4, 8)
    ),
    "Diffuse(input: White, layers: 150)",
    "ThermalErosion(input: Fractal)",
    "HydraulicErosion(input: Fractal)",
]


def milliseconds(texgraph: str, graph: str, size: int, out: Path) -> float:
    """The time of one render on one thread, without loading or saving."""
    command = [texgraph, "render", "-", "-o", out, "--size", str(size), "--threads", "1", "--json"]
    report = subprocess.run(command, input=graph, text=True, capture_output=True, check=True)
    return json.loads(report.stdout)["timings"]["render_ms"]


def main() -> None:
    """Prints the best of a few runs of each graph at each size."""
    print("| Graph |", *(f"{size} px |" for size in SIZES))
    print("|---|" + "--:|" * len(SIZES))
    with tempfile.TemporaryDirectory() as scratch:
        out = Path(scratch) / "out.png"
        for graph in GRAPHS:
            times = (
                min(milliseconds(sys.argv[1], graph, size, out) for _ in range(RUNS))
                for size in SIZES
            )
            print(f"| `{graph}` |", *(f"{time:.{int(time < 10)}f} |" for time in times))


if __name__ == "__main__":
    main()

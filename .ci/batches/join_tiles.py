"""Joins the 4x4 tiles in the current folder, and compares them with whole.png."""

import sys

import numpy as np
from PIL import Image

rows = [
    np.hstack([Image.open(f"tiles/world_albedo_{column}_{row}.png") for column in range(4)])
    for row in range(4)
]
if not np.array_equal(np.vstack(rows), Image.open("whole.png")):
    sys.exit("the joined tiles differ from one render")
print("16 tiles from 4 shards equal one render")

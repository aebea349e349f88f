"""The first 256 points of Sobol's sequence. They are SciPy's, whose `stats` takes most of a second to import."""

import numpy as np

from hetcoint._options import Array

POINTS = 256
# The direction numbers of Joe and Kuo (2008), times POINTS: a row for each bit, and a column for each dimension.
DIRECTIONS = np.array(
    [
        [128] * 20,
        [64, 192, 192, 192, 64, 64, 192, 64, 64, 64, 64, 64, 192, 192, 64, 192, 64, 192, 64, 192],
        [32, 160, 96, 32, 32, 96, 160, 160, 160, 224, 160, 32, 160, 96, 32, 32, 32, 32, 160, 224],
        [16, 240, 144, 80, 176, 48, 208, 80, 80, 176, 16, 48, 80, 144, 240, 208, 240, 240, 80, 176],
        [8, 136, 232, 248, 248, 200, 88, 136, 40, 152, 8, 88, 248, 56, 168, 216, 56, 104, 152, 184],
        [4, 204, 92, 116, 220, 36, 148, 36, 212, 148, 108, 172, 140, 196, 84, 196, 20, 100, 244, 60],
        [2, 170, 142, 162, 122, 86, 62, 18, 106, 138, 158, 150, 226, 66, 154, 70, 246, 54, 174, 206],
        [1, 255, 197, 147, 157, 251, 227, 45, 113, 91, 35, 43, 51, 163, 157, 133, 103, 109, 187, 65],
    ]
)


def sobol_points(dimension: int) -> Array:
    if dimension > DIRECTIONS.shape[1]:
        from scipy.stats import qmc

        return qmc.Sobol(dimension, scramble=False).random(POINTS)
    points = np.zeros((1, dimension), dtype=int)
    for direction in DIRECTIONS[:, :dimension]:  # in the order of the Gray code
        points = np.vstack([points, points[::-1] ^ direction])
    return points / POINTS

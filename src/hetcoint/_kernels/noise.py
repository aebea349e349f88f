"""Random innovations, drawn inside the kernels so that no interpreter lock is held.

A stream is NumPy's SFC64, word for word, as an array of `STATE` integers: its four words, then a spare set of normals.
A source is (kind, rows, loadings): the shock at date t is loadings[t] times a vector of multipliers of that kind, or
times a random one of the `rows`. Empty loadings leave the row as it is.
"""

import math

import numpy as np

from hetcoint._kernels.jit import helper, inlined, kernel
from hetcoint._kernels.lanes import WIDTH, LaneArray, empty, flat, floats, plain_zeros, small_sine
from hetcoint._kernels.moments import START, TILE
from hetcoint._options import Array

GAUSSIAN, RADEMACHER, MAMMEN, ROWS = range(4)
HAS_SPARE, SPARE, STATE = 4, 5, 5 + WIDTH
WARM_UP = 12
GOLDEN = (math.sqrt(5) + 1) / 2
Source = tuple[int, Array, Array]


@helper
def _fill_words(state: Array, words: Array, count: int) -> None:
    a, b, c, counter = state[0], state[1], state[2], state[3]
    for k in range(count):
        word = a + b + counter
        a, b = b ^ (b >> np.uint64(11)), c + (c << np.uint64(3))
        c, counter = ((c << np.uint64(24)) | (c >> np.uint64(40))) + word, counter + np.uint64(1)
        words[k] = word
    state[0], state[1], state[2], state[3] = a, b, c, counter


@helper
def _box_muller(bits: Array, pairs: int, noise: LaneArray, first: int) -> None:
    values = flat(noise[first:], np.float64)
    for k in range(2 * pairs * WIDTH):
        values[k] = (bits[k] + 0.5) * 2.0**-32
    for k in range(pairs):  # in two loops, each short enough for the processor to overlap its turns
        noise[first + 2 * k] = math.log(noise[first + 2 * k])
    for k in range(pairs):
        radius = math.sqrt(-2.0 * noise[first + 2 * k])
        half_angle = math.pi * (noise[first + 2 * k + 1] - 0.5)
        sine, cosine = small_sine(half_angle), small_sine(0.5 * math.pi - abs(half_angle))
        noise[first + 2 * k] = radius * (1.0 - 2.0 * sine * sine)
        noise[first + 2 * k + 1] = radius * 2.0 * sine * cosine


@kernel
def box_muller(bits: Array) -> Array:
    """Standard normals from random 32-bit integers, 2 * WIDTH at a time."""
    noise = empty((len(bits) // WIDTH,))
    _box_muller(bits, len(noise) // 2, noise, START)
    return floats(noise)


@helper
def _normals(state: Array, count: int, words: Array, noise: LaneArray) -> None:
    """Normals come in pairs, so an odd count leaves some for the next call."""
    values, spare, carried = floats(noise), flat(state, np.float64), 1 if state[HAS_SPARE] else 0
    pairs = (count - carried + 1) // 2
    for lane in range(WIDTH):
        values[0, lane] = spare[SPARE + lane]
    _fill_words(state, words, pairs * WIDTH)
    _box_muller(flat(words, np.uint32), pairs, noise, carried)
    state[HAS_SPARE] = carried + 2 * pairs - count
    for lane in range(WIDTH):
        spare[SPARE + lane] = values[count, lane]


@helper
def _two_points(state: Array, kind: int, count: int, words: Array, values: Array) -> None:
    share, low, high = (0.5, -1.0, 1.0) if kind == RADEMACHER else (GOLDEN / math.sqrt(5), 1 - GOLDEN, GOLDEN)
    bound = np.uint64(share * 2.0**64)
    _fill_words(state, words, count * WIDTH)
    for k in range(count * WIDTH):
        values[k] = low if words[k] < bound else high


@helper
def _random_rows(state: Array, rows: Array, count: int, words: Array, values: Array) -> None:
    _fill_words(state, words, count * WIDTH // 2)
    bits, (size, series) = flat(words, np.uint32), rows.shape
    for k in range(count * WIDTH):
        bits[k] = (np.uint64(bits[k]) * np.uint64(size)) >> np.uint64(32)
    for i in range(series):
        for t in range(count):
            for lane in range(WIDTH):
                values[t * series + i, lane] = rows[bits[WIDTH * t + lane], i]


@inlined
def work_space(series: int) -> tuple[Array, LaneArray]:
    return plain_zeros(((TILE * series + 1) * WIDTH,), np.uint64), empty((TILE * series + 1,))


@helper
def fill_shocks(
    state: Array, source: Source, first: int, length: int, work: tuple[Array, LaneArray], out: LaneArray
) -> None:
    """The shocks of up to TILE dates from `first`, into the last rows of `out`."""
    (kind, rows, loadings), (words, noise) = source, work
    if state[3] == 1:  # NumPy discards the first words of a new stream
        _fill_words(state, words, START + WARM_UP)
    loaded, series, factors = loadings.shape
    if kind == GAUSSIAN:
        _normals(state, length * factors, words, noise)
    elif kind == ROWS:
        _random_rows(state, rows, length, words, floats(noise))
    else:
        _two_points(state, kind, length * factors, words, flat(noise, np.float64))
    for i in range(series):
        row = len(out) - series + i
        for j in range(factors if loaded else 0):
            for t in range(length):
                value = loadings[first + t, i, j] * noise[t * factors + j]
                out[row, t] = out[row, t] + value if j else value
        for t in range(0 if loaded else length):
            out[row, t] = noise[t * factors + i]


@kernel
def draw_shocks(streams: Array, source: Source, groups: int) -> Array:
    """`groups` groups from each stream's next words, as (groups in all, n, p, WIDTH)."""
    nobs, series, total = max(len(source[1]), len(source[2])), source[2].shape[1], len(streams) * groups
    shocks, tile, work = empty((total, nobs, series)), empty((series, TILE)), work_space(series)
    for g in range(total):
        for first in range(0, nobs, TILE):
            length = min(TILE, nobs - first)
            fill_shocks(streams[g // groups], source, first, length, work, tile)
            for t in range(length):
                for i in range(series):
                    shocks[g, first + t, i] = tile[i, t]
    return floats(shocks)

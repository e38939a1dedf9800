"""A surface seen from an azimuth and an elevation, as dots and labels on a unit square."""

import math
from itertools import product
from typing import NamedTuple

import numpy as np

from life2_tui.base.values import FloatArray
from life2_tui.charts.model import Surface
from life2_tui.charts.scales import Scale

_HEIGHT = 0.9  # of the box, whose floor is 1 by 1


class Label(NamedTuple):
    x: float
    y: float
    text: str
    align: str


class View(NamedTuple):
    """Dots are arrays of shape (2, n)."""

    ridges: FloatArray
    frame: FloatArray
    labels: list[Label]


class _Camera:
    def __init__(self, azimuth: float, elevation: float) -> None:
        self.turn, self._tilt = math.radians(azimuth), math.radians(elevation)
        corners = np.array(list(product((0, 1), repeat=3)), float).T
        box = self._raw(corners)
        self._low, self._span = box.min(axis=1), np.ptp(box, axis=1)

    def depth(self, x: float, y: float) -> float:
        return (x - 0.5) * math.sin(self.turn) + (y - 0.5) * math.cos(self.turn)

    def _raw(self, points: FloatArray) -> FloatArray:
        x, y, z = points[0] - 0.5, points[1] - 0.5, points[2] * _HEIGHT
        across = x * math.cos(self.turn) - y * math.sin(self.turn)
        away = x * math.sin(self.turn) + y * math.cos(self.turn)
        return np.array([across, away * math.sin(self._tilt) + z * math.cos(self._tilt)])

    def project(self, points: FloatArray) -> FloatArray:
        """Box coordinates of shape (3, n) onto the square, with margins for the labels."""
        unit = (self._raw(points) - self._low[:, None]) / self._span[:, None]
        return np.array([0.1 + 0.8 * unit[0], 0.08 + 0.92 * unit[1]])

    def point(self, x: float, y: float, z: float) -> tuple[float, float]:
        across, up = self.project(np.array([[x], [y], [z]], dtype=np.float64))[:, 0]
        return float(across), float(up)


def _dots(path: FloatArray, columns: int, rows: int) -> FloatArray:
    """A polyline filled in, to about one point for each dot of the screen."""
    steps = np.abs(np.diff(path) * [[columns], [rows]]).max(axis=0)
    along = np.append(0.0, np.cumsum(steps + 1e-9))
    places = np.linspace(0, along[-1], int(3 * along[-1]) + 2)
    return np.array([np.interp(places, along, coordinate) for coordinate in path])


def project(surface: Surface, columns: int, rows: int) -> View:
    """Ridge lines from front to back on `columns` × `rows` dots; nearer ones hide those behind."""
    camera = _Camera(surface.azimuth, surface.elevation)
    along_x = abs(math.cos(camera.turn)) > abs(math.sin(camera.turn))
    most = (columns // 4, rows // 7)
    surface = surface.rebinned(*(most if along_x else most[::-1]))
    scales = [Scale.around(edges, False) for edges in (surface.x_edges, surface.y_edges)]
    heights = Scale.around(surface.z[surface.z > 0], surface.log, bars=True)
    xs, ys = (
        scale.position((edges[1:] + edges[:-1]) / 2)
        for scale, edges in zip(scales, (surface.x_edges, surface.y_edges), strict=True)
    )
    z = heights.position(surface.z)
    lanes, run, profiles = (ys, xs, z.T) if along_x else (xs, ys, z)
    run = np.concatenate(([0.0], run, [1.0]))
    depths = [camera.depth(0.5, lane) if along_x else camera.depth(lane, 0.5) for lane in lanes]

    horizon, ridges = np.full(columns + 1, -1.0), [np.empty((2, 0))]
    footing = np.full(columns + 1, 2.0)
    for index in np.argsort(depths):
        profile = np.pad(profiles[index], 1)
        if profile.any():
            filled = np.flatnonzero(profile)
            part = slice(filled[0] - 1, filled[-1] + 2)
            floor = [run[part], np.full(run[part].size, lanes[index])]
            path = np.array([*(floor if along_x else floor[::-1]), profile[part]])
            dots = _dots(camera.project(path), columns, rows)
            column = np.rint(dots[0] * columns).astype(np.intp)
            ridges.append(dots[:, dots[1] >= horizon[column]])
            np.maximum.at(horizon, column, dots[1])
            np.minimum.at(footing, column, dots[1])

    corners = [(0, 0), (1, 0), (1, 1), (0, 1)]
    near = min(corners, key=lambda corner: camera.depth(*corner))
    left = min(corners, key=lambda corner: camera.point(corner[0], corner[1], 0)[0])
    outline = np.array([(x, y, 0) for x, y in [*corners, corners[0]]], dtype=np.float64).T
    post = np.array([(*left, 0), (*left, 1)], dtype=np.float64).T
    floor_dots, post_dots = (_dots(camera.project(p), columns, rows) for p in (outline, post))
    in_front = floor_dots[1] <= footing[np.rint(floor_dots[0] * columns).astype(np.intp)]
    clear = floor_dots[1] >= horizon[np.rint(floor_dots[0] * columns).astype(np.intp)]
    frame = np.concatenate([floor_dots[:, in_front | clear], post_dots], axis=1)

    labels = []
    for position, text in heights.ticks(3):
        if position > 0.1:
            across, up = camera.point(left[0], left[1], position)
            labels.append(Label(across - 0.02, up, text, "right"))
    for axis, scale in enumerate(scales):
        outside = 1.12 if near[1 - axis] else -0.12
        ticks = [tick for tick in scale.ticks(5) if 0.04 < tick[0] < 0.96]
        for position, text in ticks:
            place = (position, outside) if axis == 0 else (outside, position)
            labels.append(Label(*camera.point(*place, 0), text, "center"))
        outside = 1.32 if near[1 - axis] else -0.32
        place = (0.5, outside) if axis == 0 else (outside, 0.5)
        labels.append(Label(*camera.point(*place, 0), "XY"[axis], "center"))
    # The top of the box is mostly empty, and a terminal has no rows to spare.
    stretch = 1 / max(horizon.max(), frame[1].max())
    labels = [label._replace(y=label.y * stretch) for label in labels]
    factors = np.array([[1.0], [stretch]])
    return View(np.concatenate(ridges, axis=1) * factors, frame * factors, labels)

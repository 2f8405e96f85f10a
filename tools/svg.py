"""Plans of a level seen from above, as SVG, for the manual.

A point is a ground pair [x, z], or [x, y, z] in a world whose y is up. x runs right and z down the page.
Lengths are in metres, but for the widths of lines and the sizes of text, which are in pixels.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

Point = Sequence[float]

INK, PAPER, FLOOR, SOLID, AREA = "#263238", "#ffffff", "#f1efe9", "#8d949a", "#d5e8c8"
PALETTE = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7b5ea7", "#8c6d31")
ARROW_HEAD_PIXELS = 7


def ground(point: Point) -> tuple[float, float]:
    return point[0], point[-1]


def ahead(point: Point, yaw: float, distance: float) -> tuple[float, float]:
    x, z = ground(point)
    return x + distance * math.sin(yaw), z + distance * math.cos(yaw)


def box_corners(box: Mapping[str, Any]) -> list[tuple[float, float]]:
    yaw = box.get("yaw", 0)
    half_width, half_depth = (side / 2 for side in ground(box["size"]))
    return [
        ahead(ahead(box["center"], yaw, along * half_depth), yaw + math.pi / 2, across * half_width)
        for across, along in ((-1, -1), (1, -1), (1, 1), (-1, 1))
    ]


class Drawing:
    """Shows the ground from (x0, z0) to (x1, z1), `width` pixels wide. Later shapes lie on top."""

    def __init__(self, x0: float, z0: float, x1: float, z1: float, width: int = 720) -> None:
        self.corner = (x0, z0)
        self.scale = width / (x1 - x0)
        self.size = (width, round((z1 - z0) * self.scale))
        self.shapes: list[str] = []

    def _pixel(self, point: Point) -> tuple[float, float]:
        x, z = ground(point)
        return round((x - self.corner[0]) * self.scale, 1), round((z - self.corner[1]) * self.scale, 1)

    def _points(self, points: Iterable[Point]) -> str:
        pixels = [self._pixel(point) for point in points]
        distinct = [pixel for index, pixel in enumerate(pixels) if not index or pixel != pixels[index - 1]]
        return " ".join(f"{x:g},{y:g}" for x, y in distinct)

    def polygon(
        self, points: Iterable[Point], fill: str = SOLID, stroke: str = "none", opacity: float = 1
    ) -> None:
        paint = f'fill="{fill}" stroke="{stroke}" opacity="{opacity:g}"'
        self.shapes.append(f'<polygon points="{self._points(points)}" {paint}/>')

    def track(
        self,
        points: Iterable[Point],
        color: str = INK,
        width: float = 1.5,
        opacity: float = 1,
        dashed: bool = False,
    ) -> None:
        paint = f'fill="none" stroke="{color}" stroke-width="{width:g}" opacity="{opacity:g}"'
        dashes = ' stroke-dasharray="4 4"' if dashed else ""
        self.shapes.append(f'<polyline points="{self._points(points)}" {paint}{dashes}/>')

    def disc(
        self, center: Point, radius: float, fill: str = PALETTE[0], stroke: str = "none", opacity: float = 1
    ) -> None:
        x, y = self._pixel(center)
        paint = f'fill="{fill}" stroke="{stroke}" opacity="{opacity:g}"'
        self.shapes.append(f'<circle cx="{x:g}" cy="{y:g}" r="{radius * self.scale:.1f}" {paint}/>')

    def arrow(self, start: Point, end: Point, color: str = INK, width: float = 1.5) -> None:
        (x0, z0), (x1, z1) = ground(start), ground(end)
        back = math.atan2(x0 - x1, z0 - z1)
        head = ARROW_HEAD_PIXELS / self.scale
        self.track([start, ahead(end, back, head / 2)], color, width)
        self.polygon([end, ahead(end, back - 0.45, head), ahead(end, back + 0.45, head)], color)

    def agent(self, position: Point, yaw: float, color: str = PALETTE[0], radius: float = 0.25) -> None:
        """A body, with a line that shows which way it faces."""
        self.disc(position, radius, color)
        self.track([position, ahead(position, yaw, 1.5 * radius)], INK)

    def label(
        self, point: Point, text: str, color: str = INK, size: int = 13, anchor: str = "middle"
    ) -> None:
        x, y = self._pixel(point)
        style = f'fill="{color}" font-size="{size}" text-anchor="{anchor}"'
        self.shapes.append(f'<text x="{x:g}" y="{y + size / 3:.1f}" {style}>{escape(text)}</text>')

    def level(self, world: Mapping[str, Any]) -> None:
        """The floors, areas and obstacles of a world's body."""
        for key, fill in (("floors", FLOOR), ("areas", AREA)):
            for part in world.get(key, []):
                self.polygon(part["outline"], fill)
        for obstacle in world.get("obstacles", []):
            if obstacle.get("shape") == "cylinder":
                self.disc(obstacle["center"], obstacle["radius"], SOLID)
            else:
                self.polygon(obstacle.get("outline") or box_corners(obstacle))

    def save(self, path: Path | str) -> None:
        save_row([self], path)


def save_row(drawings: Sequence[Drawing], path: Path | str, gap: int = 16) -> None:
    """Writes drawings side by side."""
    width = sum(drawing.size[0] + gap for drawing in drawings) - gap
    height = max(drawing.size[1] for drawing in drawings)
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"'
        f' viewBox="0 0 {width} {height}" font-family="sans-serif"'
        ' stroke-linejoin="round" stroke-linecap="round">',
        f'<rect width="{width}" height="{height}" fill="{PAPER}"/>',
    ]
    left = 0
    for drawing in drawings:
        lines += [
            f'<svg x="{left}" width="{drawing.size[0]}" height="{drawing.size[1]}">',
            *drawing.shapes,
            "</svg>",
        ]
        left += drawing.size[0] + gap
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text("\n".join([*lines, "</svg>\n"]))

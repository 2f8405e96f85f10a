"""Draws where the visitors went."""

from pathlib import Path

from flock_study.city import BLOCK_SIZE, SIZE, middle_of
from flock_study.trial import Trial
from svg import AREA, FLOOR, INK, PALETTE, PAPER, Drawing, box_corners, save_row

PANEL_PIXELS = 320
TITLE_ROOM = 110
SECONDS_BETWEEN_POINTS = 5


def panel(trial: Trial) -> Drawing:
    drawing = Drawing(0, -TITLE_ROOM, SIZE, SIZE, PANEL_PIXELS)
    drawing.label((SIZE / 2, -TITLE_ROOM / 2), f"Simulated visitors: {trial.title}", size=12)
    drawing.polygon([(0, 0), (SIZE, 0), (SIZE, SIZE), (0, SIZE)], FLOOR)
    for park in trial.city.parks:
        drawing.polygon(box_corners({"center": middle_of(park), "size": (BLOCK_SIZE, BLOCK_SIZE)}), AREA)
    for i, visitor in enumerate(trial.visitors):
        color = PALETTE[i % len(PALETTE)]
        drawing.track(visitor.track[::SECONDS_BETWEEN_POINTS], color, width=1, opacity=0.8)
        drawing.disc(visitor.track[0], 9, color)
    for place in trial.city.places:
        drawing.disc(place, 20, PAPER, INK)
    return drawing


def draw_tracks(trials: list[Trial], path: Path) -> None:
    save_row([panel(trial) for trial in trials], path)

"""The look that all pictures share, and how they are saved."""

import io
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Literal

from matplotlib import rc_context
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullLocator

from tspdkit.errors import InputError
from tspdkit.paths import atomic_write
from tspdkit.reports.glyphs import one_note_for_glyphs
from tspdkit.scene.vehicles import colour as colour
from tspdkit.scene.words import number as number
from tspdkit.scene.words import printable

Look = dict[str, Any]  # keywords for matplotlib

INK, MUTED, FAINT, PAPER = "#1c2733", "#66727f", "#e2e6eb", "#f6f7f9"
TITLE: Look = {"size": 13, "weight": "bold", "color": INK}
BESIDE: Look = {"loc": "upper left", "bbox_to_anchor": (1.01, 1)}  # for a legend
ENDINGS = (".png", ".svg", ".pdf")
DOTS_PER_INCH = 160

Destination = str | Path | None


class Picture(Figure):
    """A figure that needs no pyplot, and so no window, and that Jupyter can display."""

    @one_note_for_glyphs()
    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        self.savefig(image := io.BytesIO(), format="png", dpi=DOTS_PER_INCH)
        return image.getvalue(), {"width": round(90 * self.get_figwidth())}


def new_picture(width: float, height: float) -> Picture:
    picture = Picture(figsize=(width, height), facecolor="white")
    picture.set_layout_engine("constrained", w_pad=0.14, h_pad=0.1)
    FigureCanvasAgg(picture)
    return picture


def literal(text: str, limit: int = 60) -> str:
    """The user's `text` on one short line, in a form that is never read as mathematics."""
    shown = printable(text)
    return (shown if len(shown) <= limit else shown[: limit - 1] + "…").replace("$", r"\$")


def headline(ax: Axes, title: str, subtitle: str) -> None:
    ax.set_title(literal(title), loc="left", pad=24, **TITLE)
    ax.annotate(
        literal(subtitle, 110),
        (0, 1),
        (0, 9),
        xycoords="axes fraction",
        textcoords="offset points",
        size=9,
        color=MUTED,
    ).set_in_layout(False)


def chart(ax: Axes, x: str, y: str = "", grid: Literal["x", "y", "both"] = "y") -> None:
    """Quiet axes: a baseline, faint grid lines and small labels."""
    ax.spines[["top", "right", "left"]].set_visible(False)
    ax.spines["bottom"].set_color(MUTED)
    ax.tick_params(which="both", length=0, pad=5, labelsize=8.5, labelcolor=MUTED)
    ax.grid(axis=grid, color=FAINT, linewidth=0.8)
    ax.set_axisbelow(True)
    ax.set_xlabel(x, size=9, color=MUTED)
    ax.set_ylabel(y, size=9, color=MUTED)


def logarithmic_seconds(ax: Axes) -> None:
    ax.set_xscale("log")
    low, high = ax.get_xlim()
    widening = max(1.0, 10 * low / high) ** 0.5  # to a decade at least, so that there are ticks
    ax.set_xlim(low / widening, high * widening)
    ax.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 1000 * low else (1,)))
    ax.xaxis.set_major_formatter("{x:g}")
    ax.xaxis.set_minor_locator(NullLocator())


def legend(
    on: Axes | Figure, handles: Sequence[Artist], labels: Sequence[str], **place: Any
) -> None:
    # The space keeps matplotlib from hiding a label that begins with an underscore.
    shown = [f" {literal(label, 40)}" for label in labels]
    spacing: Look = {"handletextpad": 0.3, "columnspacing": 1.5, "borderaxespad": 0.2}
    on.legend(handles, shown, frameon=False, fontsize=8.5, labelcolor=INK, **spacing, **place)


def check_ending(path: Destination, endings: Sequence[str] = ENDINGS) -> None:
    if path is not None and Path(path).suffix.lower() not in endings:
        raise InputError(f"{path}: the name of this picture must end in {' or '.join(endings)}")


@one_note_for_glyphs()
def finish(ax: Axes, path: Destination) -> Figure:
    """The figure that holds `ax`, saved if there is a `path`."""
    check_ending(path)
    figure: Any = ax.figure.figure  # a subfigure's figure is the whole one, as is a figure's
    if path is not None:
        # With no date and a fixed salt, the same picture is the same SVG file.
        undated = {"Date": None} if Path(path).suffix.lower() == ".svg" else None
        with atomic_write(Path(path)) as scratch, rc_context({"svg.hashsalt": "tspdkit"}):
            figure.savefig(scratch, dpi=DOTS_PER_INCH, metadata=undated)
    return figure

"""How a result shows itself in Jupyter."""

import base64
from html import escape
from typing import Any

from tspdkit.problems import Result
from tspdkit.reports.routes import plot

MAX_LISTED_STOPS = 300


def result_html(result: Result) -> str:
    """The map, above the route in words."""
    picture: Any = plot(result)
    image, size = picture._repr_png_()
    source = f"data:image/png;base64,{base64.b64encode(image).decode()}"
    parts = [f'<img alt="{escape(repr(result))}" width="{size["width"]}" src="{source}">']
    if result.interrupted:
        parts.append("<p>The search was interrupted, and this is the best that it had found.</p>")
    if result.instance.size <= MAX_LISTED_STOPS:
        steps = escape("\n".join(result.solution.describe(result.instance.labels)))
        # MathJax leaves a <pre> alone, so a name with dollar signs stays text.
        parts.append(f"<details><summary>The route in words</summary><pre>{steps}</pre></details>")
    return f"<div>{''.join(parts)}</div>"

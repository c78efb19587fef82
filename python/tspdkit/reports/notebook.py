"""How a result shows itself in Jupyter."""

import base64
from html import escape

from tspdkit.formats.page import page_text
from tspdkit.problems import Result
from tspdkit.reports.routes import plot

MAX_PAGE_STOPS = 2_000  # a larger page would weigh the notebook down
HEIGHT = 720


def result_html(result: Result) -> str:
    """The page of `--out plan.html` in a frame, or for a large instance its picture."""
    title = escape(repr(result))
    if result.instance.size > MAX_PAGE_STOPS:
        image, size = plot(result)._repr_png_()  # type: ignore[attr-defined]
        source = f"data:image/png;base64,{base64.b64encode(image).decode()}"
        return f'<img alt="{title}" width="{size["width"]}" src="{source}">'
    page = escape(page_text([result], embedded=True))
    look = f"width: 100%; height: {HEIGHT}px; border: 0; border-radius: 8px"
    return f'<div><iframe title="{title}" style="{look}" srcdoc="{page}"></iframe></div>'

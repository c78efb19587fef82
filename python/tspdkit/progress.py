"""A progress bar on standard error."""

import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager


@contextmanager
def progress_bar(title: str, wanted: bool | None) -> Iterator[Callable[[float, str], None]]:
    """Yield a function of the fraction done and a remark. The bar appears at its first call."""
    if not (sys.stderr.isatty() if wanted is None else wanted):
        yield lambda fraction, remark: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    bar = Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TimeElapsedColumn(),
        TextColumn("{task.fields[remark]}", markup=False),
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
    )
    task = bar.add_task(title, total=1.0, remark="")
    with ExitStack() as stack:

        def update(fraction: float, remark: str) -> None:
            if not bar.live.is_started:
                stack.enter_context(bar)
            bar.update(task, completed=fraction, remark=remark, refresh=True)

        yield update

"""Times the reading of a 2,000-stop CSV matrix, against NumPy's reader of bare numbers."""

import time
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import tspdkit as tk

STOPS = 2_000
REPEATS = 2


def seconds(work: Callable[..., object], path: Path, **options: str) -> float:
    """The least CPU time of a few runs."""
    times = []
    for _ in range(REPEATS):
        started = time.process_time()
        work(path, **options)
        times.append(time.process_time() - started)
    return min(times)


def layouts() -> dict[str, str]:
    times = np.random.default_rng(0).uniform(1, 99, (STOPS, STOPS)).round(3)
    np.fill_diagonal(times, 0)
    rows = [",".join(map(str, row)) for row in times.tolist()]
    names = [f'"Stop {node}"' for node in range(STOPS)]
    named = "\n".join([",".join(["", *names]), *map("{},{}".format, names, rows)])
    european = named.replace(",0.0", ",").replace(",", ";").replace(".", ",")
    return {"bare": "\n".join(rows), "quoted names": named, "decimal commas": european}


def main() -> None:
    with TemporaryDirectory() as folder:
        path, texts = Path(folder) / "matrix.csv", layouts()
        path.write_text(texts["bare"])
        baseline = seconds(np.loadtxt, path, delimiter=",")
        for layout, text in texts.items():
            path.write_text(text)
            taken = seconds(tk.read, path, problem="tsp")
            print(f"{layout}: {taken:.2f} s, {taken / baseline:.1f} times numpy.loadtxt")


if __name__ == "__main__":
    main()

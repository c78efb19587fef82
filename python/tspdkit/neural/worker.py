"""What the other processes of `--workers` run."""

import sys

from tspdkit.neural.devices import choose_device
from tspdkit.neural.team import following
from tspdkit.neural.trainer import follow

if __name__ == "__main__":
    with following(sys.argv[1:]) as team:
        follow(team, choose_device(sys.argv[-1]))

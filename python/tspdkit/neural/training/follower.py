"""What the other processes of `--workers` run."""

import sys

from tspdkit.neural.training.loop import follow
from tspdkit.neural.training.team import following

if __name__ == "__main__":
    with following(sys.argv[1:]) as (team, device):
        follow(team, device)

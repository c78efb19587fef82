"""How much a run has learnt."""

import numpy as np
import torch

from tspdkit.neural.checkpoints import Checkpoint, build_model
from tspdkit.neural.devices import seeded

CPU = torch.device("cpu")


@torch.no_grad()
def gain(folder):
    """The share of the sampled cost that its last weights save on its first.

    An untrained greedy policy can be good by luck, so both sample, with the same random numbers.
    Batch norm's running means adapt without any gradient, so both stay in training mode, which
    ignores them. Weights that have not moved thus gain exactly 0.
    """
    trained = Checkpoint.read(folder / "latest.safetensors")
    with seeded(CPU, trained.config.seed):
        first = build_model(trained.config)
    instances = first.task.generate(trained.config, 64, np.random.default_rng(0))

    def cost(model):
        with seeded(CPU, 0):
            return model.train().sample(instances, 8).costs.mean().item()

    return 1 - cost(trained.model()) / cost(first)

"""Training a model. `start.train` is the way in, and `loop.Trainer` takes the steps."""

from tspdkit.neural.training.start import train

__all__ = ["train"]

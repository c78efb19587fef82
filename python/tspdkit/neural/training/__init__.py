"""Training a model. `start.train` is the way in, and `loop.Trainer` takes the steps."""

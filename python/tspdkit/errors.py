"""The errors that tspdkit raises on purpose."""


class InputError(ValueError):
    """A file, an argument or an option cannot be used. The message names the cause."""


class InvalidSolution(InputError):
    """A solution breaks a rule of its instance."""


class NoSolutionFound(RuntimeError):
    """The budget ran out before a feasible solution was found. One may still exist."""


class EngineError(RuntimeError):
    """Julia could not be started, or raised an error."""

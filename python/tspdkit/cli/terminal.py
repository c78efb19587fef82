"""Messages for the terminal."""

import sys

INTERRUPTED = 130  # the exit status after Ctrl-C


def note(message: str) -> None:
    """Tell the user something, away from the results on standard output."""
    print("\n".join(map(plain, message.split("\n"))), file=sys.stderr)


def plain(text: str) -> str:
    """`text` without the control characters that a terminal would act on."""
    return "".join(character if character.isprintable() else " " for character in text)

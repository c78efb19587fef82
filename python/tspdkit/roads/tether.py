"""A script that runs the program in its arguments, and kills it once standard input stirs.

The system closes that pipe however its owner ends, so the program cannot outlive it.
"""

import os
import signal
import subprocess
import sys
import threading


def main() -> None:
    # The owner decides what Ctrl-C means, and a signal for this script alone must not orphan.
    signal.signal(signal.SIGINT, lambda *_: None)
    child = subprocess.Popen(sys.argv[1:], stdin=subprocess.DEVNULL)
    for ending in (signal.SIGTERM, signal.SIGHUP):
        signal.signal(ending, lambda *_: child.kill())

    def watch() -> None:
        os.read(0, 1)
        child.kill()

    threading.Thread(target=watch, daemon=True).start()
    status = child.wait()
    sys.exit(128 - status if status < 0 else status)


if __name__ == "__main__":
    main()

"""The `biqsolve` command, and `python -m biqsolve`."""

import os
import sys
from typing import NoReturn

from ._launcher import launcher


def main() -> NoReturn:
    """Become the core's command, so that signals, streams and the exit status are its own."""
    command, environment = launcher()
    os.execve(command[0], [*command, *sys.argv[1:]], environment)


if __name__ == "__main__":
    main()

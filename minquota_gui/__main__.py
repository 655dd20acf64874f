"""`minquota-gui [FILE]`. Worker processes import this module too, so it loads nothing itself."""

import multiprocessing
import sys


def main() -> int:
    multiprocessing.freeze_support()
    from minquota_gui.application import run

    return run(sys.argv)


if __name__ == "__main__":
    sys.exit(main())

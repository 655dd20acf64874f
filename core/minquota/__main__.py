"""The `minquota` command."""

import multiprocessing


def main() -> None:
    # Worker processes start here too, and need none of the command line.
    multiprocessing.freeze_support()
    from minquota.cli.group import minquota

    minquota(prog_name="minquota")


if __name__ == "__main__":
    main()

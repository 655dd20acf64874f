"""Speed and memory against their targets: `python make.py bench [FOLDER] [--only NAME]`."""

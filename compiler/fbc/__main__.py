"""`python -m fbc`."""

import sys

from fbc.cli import main

if __name__ == "__main__":
    sys.exit(main())

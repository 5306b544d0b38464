"""`python -m localpath`."""

import sys

from localpath.cli import main

if __name__ == "__main__":
    sys.exit(main())

"""`python -m rrgmatch` is the `rrgmatch` command."""

import sys

from rrgmatch.cli.main import main

if __name__ == "__main__":
    sys.exit(main())

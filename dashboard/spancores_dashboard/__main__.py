"""`python -m spancores_dashboard` is the `spancores` command."""

import sys

from spancores_dashboard.cli import main

if __name__ == "__main__":
    sys.exit(main())

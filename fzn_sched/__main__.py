"""`python -m fzn_sched`, which still starts when a moved environment has broken the command."""

import sys

from fzn_sched.cli.main import main

if __name__ == "__main__":
    sys.exit(main())

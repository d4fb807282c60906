import sys

from rotascope.cli.main import main

sys.exit(main())

import sys

from minquota_gui.__main__ import main

sys.exit(main())

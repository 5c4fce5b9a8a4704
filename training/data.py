"""Where the real ink and pages are. They belong to other people, and are no part of semink."""

import os
from pathlib import Path

DATA = Path(os.environ.get("SEMINK_DATA", "../shared/data"))

"""Where the data folders that ship with semink are."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
# A wheel holds the folders inside the package; a checkout has them at its top.
_ROOT = _PACKAGE / "_bundled" if (_PACKAGE / "_bundled").is_dir() else _PACKAGE.parent

ONTOLOGIES = _ROOT / "ontologies"
SAMPLE_PIMO = _ROOT / "sample_pimo"

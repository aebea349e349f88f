"""Where the machine code is kept. Importing this does not load Numba."""

import hashlib
from pathlib import Path

import platformdirs


def cache_folder(base: str | None) -> Path:
    """It follows the source of all the kernels, because Numba checks only a function's own file."""
    source = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
    return Path(base or platformdirs.user_cache_dir("hetcoint"), f"kernels-{hashlib.sha256(source).hexdigest()[:16]}")

"""Find the folders that ship with the distribution."""

from importlib.resources import files
from pathlib import Path


def bundled_folder(package: str, name: str) -> Path:
    """The folder `name`: inside `package` in a wheel, at the project's root in a checkout."""
    folder = Path(str(files(package)))
    return folder / name if (folder / name).is_dir() else folder.parents[1] / name


DATA = bundled_folder("spancores", "data")

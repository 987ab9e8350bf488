"""Find the folders that ship with the distribution."""

from pathlib import Path


def bundled_folder(module_file: str, name: str) -> Path:
    """The folder `name`: inside the package in a wheel, at the project's root in a checkout.

    `module_file` is the `__file__` of a top-level module of the package.
    """
    package = Path(module_file).parent
    return package / name if (package / name).is_dir() else package.parents[1] / name


DATA = bundled_folder(__file__, "data")

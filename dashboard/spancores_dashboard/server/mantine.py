"""Import only the Mantine components that the pages use, so that the command starts sooner.

Python before 3.14 evaluates every annotation of all the library's components, some 200.
"""

import sys
from importlib import import_module
from types import ModuleType

USED = (
    *("ActionIcon", "Autocomplete", "Button", "Checkbox", "MantineProvider", "Menu"),
    *("MenuDropdown", "MenuItem", "MenuTarget", "Modal", "MultiSelect", "NumberInput", "Progress"),
    *("Radio", "RadioGroup", "RangeSlider", "SegmentedControl", "Select", "Slider", "Stack"),
    *("Switch", "TagsInput", "TextInput"),
)

_PACKAGE = "dash_mantine_components"


def import_those_used() -> None:
    """Only for the command's own process, since it leaves the library without the others."""
    if _PACKAGE in sys.modules:
        return
    index = ModuleType(f"{_PACKAGE}._imports_")  # Stands in for the module that imports them all.
    index.__all__ = []  # type: ignore[attr-defined]
    sys.modules[index.__name__] = index
    library = import_module(_PACKAGE)
    for name in USED:
        setattr(library, name, getattr(import_module(f"{_PACKAGE}.{name}"), name))

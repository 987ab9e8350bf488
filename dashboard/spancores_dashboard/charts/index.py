"""Every chart and listing. They are found in this package's files, so none has to be listed."""

import pkgutil
from importlib import import_module
from pathlib import Path

from spancores_dashboard.charts.chart import Chart, Listing

_FOUND = [
    value
    for module in pkgutil.walk_packages([str(Path(__file__).parent)], f"{__package__}.")
    if module.name != __name__
    for value in vars(import_module(module.name)).values()
]

CHARTS = {value.name: value for value in _FOUND if isinstance(value, Chart)}
LISTINGS = {value.name: value for value in _FOUND if isinstance(value, Listing)}

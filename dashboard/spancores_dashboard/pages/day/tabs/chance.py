"""Is it chance?"""

from spancores_dashboard.charts.day.extremes import EXTREMES
from spancores_dashboard.components.card import chart_card
from spancores_dashboard.pages.day.tabs.tab import Tab

TAB = Tab(
    name="chance",
    label="Is it chance?",
    layout=lambda: [chart_card(EXTREMES)],
    charts=[EXTREMES],
)

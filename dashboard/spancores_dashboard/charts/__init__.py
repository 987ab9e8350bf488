"""Every figure of the product: its words, how it is drawn from a scene, and its numbers."""

from spancores_dashboard.charts import cleaning, compare, day, heatmap, people
from spancores_dashboard.charts.chart import Chart

CHARTS: dict[str, Chart] = {
    chart.name: chart
    for module in (heatmap, day, people, compare, cleaning)
    for chart in vars(module).values()
    if isinstance(chart, Chart)
}

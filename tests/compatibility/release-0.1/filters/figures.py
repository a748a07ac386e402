"""The model's own figures. The shared ones come without asking."""

from wtmaint.output.figures import Chart

CHARTS: dict[str, Chart] = {}

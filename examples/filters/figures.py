"""The model's own figures. Those that all models share are drawn anyway."""

from wtmaint.authoring import Chart

CHARTS: dict[str, Chart] = {}

# The reference farm, with four inputs that are not known exactly. The ranges are made up.
extends: farm/reference
uncertain:
  components.major replacement.rate_per_year: {low: 0.02, high: 0.16}
  components.*.hours: {times: {low: 0.8, high: 1.25}}
  vessels.hlv.day_rate: {low: 60000, high: 250000}
  site.price_per_mwh: {low: 60, high: 130}

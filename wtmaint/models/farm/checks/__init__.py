"""What a farm's keys are checked for, beyond each key's own range.

| module | what it finds | outcome |
|---|---|---|
| `consistency` | keys that contradict each other, or name what is not there | a refusal |
| `condition` | inspections, warnings and erosion that cannot work as meant | either |
| `jobs` | a job that is malformed, or that could never be done | a refusal |
| `obstacles` | the reason why a vessel could never do a phase | for `jobs` and state files |
| `idle` | keys that change nothing | a warning |
| `weather` | work for which the site's weather has no window, or few | a warning |

The kernel checks no bounds, and relies on these refusals.
"""

# farm-32 with 1 turbine, small enough for the exact optimum
extends: farm-32.yaml
turbines: 1

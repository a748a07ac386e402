# farm-32 with 3 turbines, small enough for the exact optimum
extends: farm-32.yaml
turbines: 3

# farm-32 with 12 turbines
extends: farm-32.yaml
turbines: 12

# farm-32 with 64 turbines
extends: farm-32.yaml
turbines: 64

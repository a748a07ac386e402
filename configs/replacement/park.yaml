# Ten 9.5 MW turbines that share their trips (Schouten 2019, Table 38)
extends: turbine.yaml
turbines: 10

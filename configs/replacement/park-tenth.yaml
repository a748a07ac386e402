# park, with preventive work at a tenth of the corrective cost
extends: turbine-tenth.yaml
turbines: 10

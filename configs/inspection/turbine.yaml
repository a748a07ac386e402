# A whole turbine of 20 components (Røn 2023, Tables 5.2 and 5.3, at 1.14 EUR a pound)
extends: blade-inspected.yaml
components: turbine-components.csv

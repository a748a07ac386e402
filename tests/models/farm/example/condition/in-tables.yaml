extends: in-yaml.yaml
components: components.csv
inspections: inspections.csv

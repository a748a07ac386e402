# Six units with lives of five or ten years (Schouten 2019, Table 28)
model: replacement
setup_cost: 10
components:
  - name: blade
    count: 3
    life: {shape: 3, scale_years: 5}
    preventive: {cost: {mean: 10, swing: 0.2}}
    corrective: {cost: {mean: 50, swing: 0.2}}
  - name: main bearing
    life: {shape: 2, scale_years: 10}
    preventive: {cost: {mean: 10, swing: 0.2}}
    corrective: {cost: {mean: 50, swing: 0.2}}
  - name: gearbox
    life: {shape: 3, scale_years: 5}
    preventive: {cost: {mean: 10, swing: 0.2}}
    corrective: {cost: {mean: 150, swing: 0.2}}
  - name: generator
    life: {shape: 2, scale_years: 10}
    preventive: {cost: {mean: 10, swing: 0.2}}
    corrective: {cost: {mean: 150, swing: 0.2}}

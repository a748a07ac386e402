model: inspection
years: 20
site: site.yaml
failures: announced
inspection: {cost: 1500, hours: 4}
components:
  - name: gearbox
    degraded: {fit: latest, component: gearbox} # until wear can be found
    failed: {shape: 2, scale_months: 9} # the warning time: your own judgement
    repair: {cost: 45000, hours: 24}
    replace: {cost: 300000, hours: 120}

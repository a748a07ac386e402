# T. N. Schouten, "Optimal maintenance policies for wind turbines under time-varying costs",
# Erasmus University Rotterdam, 2019. Most jobs are one row of one of its tables. Those named
# `check-` support single remarks in docs/papers/replacement.md.
published: replacement.csv
note: >-
  Our values are exact. For six units or more, the paper's costs lie up to 0.17% below ours even
  where the plan is the same, so their margin is 0.25%. Its plans must give every component a block,
  and ours need not. Sequential plans depend on how ties are broken.

jobs:
  - name: table-5-swing-0
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 12}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0}'
      --set 'components.0.corrective.cost={mean: 20, swing: 0}' --policy age
      --policy block:cycle_years=1 --policy modified-block:seasons=false --no-figures
  - name: table-5-swing-10
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 12}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.1}'
      --set 'components.0.corrective.cost={mean: 20, swing: 0.1}' --policy age
      --policy block:cycle_years=1 --policy modified-block:cycle_years=1
      --policy modified-block:cycle_years=1,method=mip --no-figures
  - name: table-5-swing-20
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 12}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.2}'
      --set 'components.0.corrective.cost={mean: 20, swing: 0.2}' --policy age
      --policy block:cycle_years=1 --policy modified-block:cycle_years=1
      --policy modified-block:cycle_years=1,method=mip --no-figures
  - name: table-5-swing-30
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 12}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.3}'
      --set 'components.0.corrective.cost={mean: 20, swing: 0.3}' --policy age
      --policy block:cycle_years=1 --policy modified-block:cycle_years=1
      --policy modified-block:cycle_years=1,method=mip --no-figures
  - name: table-5-swing-40
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 12}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.4}'
      --set 'components.0.corrective.cost={mean: 20, swing: 0.4}' --policy age
      --policy block:cycle_years=1 --policy modified-block:cycle_years=1
      --policy modified-block:cycle_years=1,method=mip --no-figures
  - name: table-5-swing-50
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 12}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.5}'
      --set 'components.0.corrective.cost={mean: 20, swing: 0.5}' --policy age
      --policy block:cycle_years=1 --policy modified-block:cycle_years=1
      --policy modified-block:cycle_years=1,method=mip --no-figures
  - name: table-6-swing-0
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 12}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0}'
      --set 'components.0.corrective.cost={mean: 20, swing: 0}' --policy age
      --policy block:cycle_years=1 --policy modified-block:seasons=false --no-figures
  - name: table-6-swing-10
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 12}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.1}'
      --set 'components.0.corrective.cost={mean: 20, swing: 0.1}' --policy age
      --policy block:cycle_years=1 --policy modified-block:cycle_years=3
      --policy modified-block:cycle_years=3,method=mip --no-figures
  - name: table-6-swing-20
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 12}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.2}'
      --set 'components.0.corrective.cost={mean: 20, swing: 0.2}' --policy age
      --policy block:cycle_years=1 --policy modified-block:cycle_years=3
      --policy modified-block:cycle_years=3,method=mip --no-figures
  - name: table-6-swing-30
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 12}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.3}'
      --set 'components.0.corrective.cost={mean: 20, swing: 0.3}' --policy age
      --policy block:cycle_years=1 --policy modified-block:cycle_years=3
      --policy modified-block:cycle_years=3,method=mip --no-figures
  - name: table-6-swing-40
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 12}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.4}'
      --set 'components.0.corrective.cost={mean: 20, swing: 0.4}' --policy age
      --policy block:cycle_years=1 --policy modified-block:cycle_years=3
      --policy modified-block:cycle_years=3,method=mip --no-figures
  - name: table-6-swing-50
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 12}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.5}'
      --set 'components.0.corrective.cost={mean: 20, swing: 0.5}' --policy age
      --policy block:cycle_years=1 --policy modified-block:cycle_years=3
      --policy modified-block:cycle_years=3,method=mip --no-figures
  - name: table-7-swing-0
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 36}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0}'
      --set 'components.0.corrective.cost={mean: 20, swing: 0}' --policy age
      --policy block:cycle_years=2 --policy modified-block:seasons=false --no-figures
  - name: table-7-swing-10
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 36}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.1}'
      --set 'components.0.corrective.cost={mean: 20, swing: 0.1}' --policy age
      --policy block:cycle_years=2 --policy modified-block:cycle_years=3
      --policy modified-block:cycle_years=3,method=mip --no-figures
  - name: table-7-swing-20
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 36}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.2}'
      --set 'components.0.corrective.cost={mean: 20, swing: 0.2}' --policy age
      --policy block:cycle_years=2 --policy modified-block:cycle_years=2
      --policy modified-block:cycle_years=2,method=mip --no-figures
  - name: table-7-swing-30
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 36}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.3}'
      --set 'components.0.corrective.cost={mean: 20, swing: 0.3}' --policy age
      --policy block:cycle_years=2 --policy modified-block:cycle_years=2
      --policy modified-block:cycle_years=2,method=mip --no-figures
  - name: table-7-swing-40
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 36}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.4}'
      --set 'components.0.corrective.cost={mean: 20, swing: 0.4}' --policy age
      --policy block:cycle_years=2 --policy modified-block:cycle_years=2
      --policy modified-block:cycle_years=2,method=mip --no-figures
  - name: table-7-swing-50
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 36}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.5}'
      --set 'components.0.corrective.cost={mean: 20, swing: 0.5}' --policy age
      --policy block:cycle_years=2 --policy modified-block:cycle_years=2
      --policy modified-block:cycle_years=2,method=mip --no-figures
  - name: table-8-swing-0
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 36}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0}'
      --set 'components.0.corrective.cost={mean: 20, swing: 0}' --policy age
      --policy block:cycle_years=2 --policy modified-block:seasons=false --no-figures
  - name: table-8-swing-10
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 36}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.1}'
      --set 'components.0.corrective.cost={mean: 20, swing: 0.1}' --policy age
      --policy block:cycle_years=2 --policy modified-block:cycle_years=2
      --policy modified-block:cycle_years=2,method=mip --no-figures
  - name: table-8-swing-20
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 36}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.2}'
      --set 'components.0.corrective.cost={mean: 20, swing: 0.2}' --policy age
      --policy block:cycle_years=2 --policy modified-block:cycle_years=2
      --policy modified-block:cycle_years=2,method=mip --no-figures
  - name: table-8-swing-30
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 36}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.3}'
      --set 'components.0.corrective.cost={mean: 20, swing: 0.3}' --policy age
      --policy block:cycle_years=2 --policy modified-block:cycle_years=2
      --policy modified-block:cycle_years=2,method=mip --no-figures
  - name: table-8-swing-40
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 36}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.4}'
      --set 'components.0.corrective.cost={mean: 20, swing: 0.4}' --policy age
      --policy block:cycle_years=2 --policy modified-block:cycle_years=2
      --policy modified-block:cycle_years=2,method=mip --no-figures
  - name: table-8-swing-50
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 36}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.5}'
      --set 'components.0.corrective.cost={mean: 20, swing: 0.5}' --policy age
      --policy block:cycle_years=2 --policy modified-block:cycle_years=2
      --policy modified-block:cycle_years=2,method=mip --no-figures
  - name: table-9-swing-0
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 12}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0}'
      --set 'components.0.corrective.cost={mean: 50, swing: 0}' --policy age
      --policy block:cycle_years=1 --policy modified-block:seasons=false --no-figures
  - name: table-9-swing-10
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 12}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.1}'
      --set 'components.0.corrective.cost={mean: 50, swing: 0.1}' --policy age
      --policy block:cycle_years=1 --policy modified-block:cycle_years=1
      --policy modified-block:cycle_years=1,method=mip --no-figures
  - name: table-9-swing-20
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 12}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.2}'
      --set 'components.0.corrective.cost={mean: 50, swing: 0.2}' --policy age
      --policy block:cycle_years=1 --policy modified-block:cycle_years=1,method=mip
      --policy modified-block:cycle_years=1
  - name: table-9-swing-30
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 12}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.3}'
      --set 'components.0.corrective.cost={mean: 50, swing: 0.3}' --policy age
      --policy block:cycle_years=1 --policy modified-block:cycle_years=1
      --policy modified-block:cycle_years=1,method=mip --no-figures
  - name: table-9-swing-40
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 12}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.4}'
      --set 'components.0.corrective.cost={mean: 50, swing: 0.4}' --policy age
      --policy block:cycle_years=1 --policy modified-block:cycle_years=1
      --policy modified-block:cycle_years=1,method=mip --no-figures
  - name: table-9-swing-50
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 12}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.5}'
      --set 'components.0.corrective.cost={mean: 50, swing: 0.5}' --policy age
      --policy block:cycle_years=1 --policy modified-block:cycle_years=1
      --policy modified-block:cycle_years=1,method=mip --no-figures
  - name: table-10-swing-0
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 12}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0}'
      --set 'components.0.corrective.cost={mean: 50, swing: 0}' --policy age
      --policy block:cycle_years=1 --policy modified-block:seasons=false --no-figures
  - name: table-10-swing-10
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 12}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.1}'
      --set 'components.0.corrective.cost={mean: 50, swing: 0.1}' --policy age
      --policy block:cycle_years=1 --policy modified-block:cycle_years=1
      --policy modified-block:cycle_years=1,method=mip --no-figures
  - name: table-10-swing-20
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 12}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.2}'
      --set 'components.0.corrective.cost={mean: 50, swing: 0.2}' --policy age
      --policy block:cycle_years=1 --policy modified-block:cycle_years=1
      --policy modified-block:cycle_years=1,method=mip --no-figures
  - name: table-10-swing-30
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 12}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.3}'
      --set 'components.0.corrective.cost={mean: 50, swing: 0.3}' --policy age
      --policy block:cycle_years=1 --policy modified-block:cycle_years=1
      --policy modified-block:cycle_years=1,method=mip --no-figures
  - name: table-10-swing-40
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 12}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.4}'
      --set 'components.0.corrective.cost={mean: 50, swing: 0.4}' --policy age
      --policy block:cycle_years=1 --policy modified-block:cycle_years=1
      --policy modified-block:cycle_years=1,method=mip --no-figures
  - name: table-10-swing-50
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 12}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.5}'
      --set 'components.0.corrective.cost={mean: 50, swing: 0.5}' --policy age
      --policy block:cycle_years=1 --policy modified-block:cycle_years=1
      --policy modified-block:cycle_years=1,method=mip --no-figures
  - name: table-11-swing-0
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 36}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0}'
      --set 'components.0.corrective.cost={mean: 50, swing: 0}' --policy age
      --policy block:cycle_years=3 --policy modified-block:seasons=false --no-figures
  - name: table-11-swing-10
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 36}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.1}'
      --set 'components.0.corrective.cost={mean: 50, swing: 0.1}' --policy age
      --policy block:cycle_years=3 --policy modified-block:cycle_years=3
      --policy modified-block:cycle_years=3,method=mip --no-figures
  - name: table-11-swing-20
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 36}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.2}'
      --set 'components.0.corrective.cost={mean: 50, swing: 0.2}' --policy age
      --policy block:cycle_years=3 --policy modified-block:cycle_years=3
      --policy modified-block:cycle_years=3,method=mip --no-figures
  - name: table-11-swing-30
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 36}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.3}'
      --set 'components.0.corrective.cost={mean: 50, swing: 0.3}' --policy age
      --policy block:cycle_years=3 --policy modified-block:cycle_years=3
      --policy modified-block:cycle_years=3,method=mip --no-figures
  - name: table-11-swing-40
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 36}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.4}'
      --set 'components.0.corrective.cost={mean: 50, swing: 0.4}' --policy age
      --policy block:cycle_years=3 --policy modified-block:cycle_years=3
      --policy modified-block:cycle_years=3,method=mip --no-figures
  - name: table-11-swing-50
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 36}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.5}'
      --set 'components.0.corrective.cost={mean: 50, swing: 0.5}' --policy age
      --policy block:cycle_years=3 --policy modified-block:cycle_years=3
      --policy modified-block:cycle_years=3,method=mip --no-figures
  - name: table-12-swing-0
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 36}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0}'
      --set 'components.0.corrective.cost={mean: 50, swing: 0}' --policy age
      --policy block:cycle_years=3 --policy modified-block:seasons=false --no-figures
  - name: table-12-swing-10
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 36}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.1}'
      --set 'components.0.corrective.cost={mean: 50, swing: 0.1}' --policy age
      --policy block:cycle_years=3 --policy modified-block:cycle_years=3
      --policy modified-block:cycle_years=3,method=mip --no-figures
  - name: table-12-swing-20
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 36}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.2}'
      --set 'components.0.corrective.cost={mean: 50, swing: 0.2}' --policy age
      --policy block:cycle_years=3 --policy modified-block:cycle_years=3
      --policy modified-block:cycle_years=3,method=mip --no-figures
  - name: table-12-swing-30
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 36}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.3}'
      --set 'components.0.corrective.cost={mean: 50, swing: 0.3}' --policy age
      --policy block:cycle_years=3 --policy modified-block:cycle_years=3
      --policy modified-block:cycle_years=3,method=mip --no-figures
  - name: table-12-swing-40
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 36}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.4}'
      --set 'components.0.corrective.cost={mean: 50, swing: 0.4}' --policy age
      --policy block:cycle_years=3 --policy modified-block:cycle_years=3
      --policy modified-block:cycle_years=3,method=mip --no-figures
  - name: table-12-swing-50
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 36}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.5}'
      --set 'components.0.corrective.cost={mean: 50, swing: 0.5}' --policy age
      --policy block:cycle_years=3 --policy modified-block:cycle_years=3
      --policy modified-block:cycle_years=3,method=mip --no-figures
  - name: table-13-swing-0
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 12}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0}'
      --set 'components.0.corrective.cost={mean: 100, swing: 0}' --policy age
      --policy block:cycle_years=1 --policy modified-block:seasons=false --no-figures
  - name: table-13-swing-10
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 12}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.1}'
      --set 'components.0.corrective.cost={mean: 100, swing: 0.1}' --policy age
      --policy block:cycle_years=1 --policy modified-block:cycle_years=1
      --policy modified-block:cycle_years=1,method=mip --no-figures
  - name: table-13-swing-20
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 12}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.2}'
      --set 'components.0.corrective.cost={mean: 100, swing: 0.2}' --policy age
      --policy block:cycle_years=1 --policy modified-block:cycle_years=1
      --policy modified-block:cycle_years=1,method=mip --no-figures
  - name: table-13-swing-30
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 12}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.3}'
      --set 'components.0.corrective.cost={mean: 100, swing: 0.3}' --policy age
      --policy block:cycle_years=1 --policy modified-block:cycle_years=1
      --policy modified-block:cycle_years=1,method=mip --no-figures
  - name: table-13-swing-40
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 12}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.4}'
      --set 'components.0.corrective.cost={mean: 100, swing: 0.4}' --policy age
      --policy block:cycle_years=1 --policy modified-block:cycle_years=1
      --policy modified-block:cycle_years=1,method=mip --no-figures
  - name: table-13-swing-50
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 12}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.5}'
      --set 'components.0.corrective.cost={mean: 100, swing: 0.5}' --policy age
      --policy block:cycle_years=1 --policy modified-block:cycle_years=1
      --policy modified-block:cycle_years=1,method=mip --no-figures
  - name: table-14-swing-0
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 12}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0}'
      --set 'components.0.corrective.cost={mean: 100, swing: 0}' --policy age
      --policy block:cycle_years=5 --policy modified-block:seasons=false --no-figures
  - name: table-14-swing-10
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 12}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.1}'
      --set 'components.0.corrective.cost={mean: 100, swing: 0.1}' --policy age
      --policy block:cycle_years=3 --policy modified-block:cycle_years=3
      --policy modified-block:cycle_years=3,method=mip --no-figures
  - name: table-14-swing-20
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 12}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.2}'
      --set 'components.0.corrective.cost={mean: 100, swing: 0.2}' --policy age
      --policy block:cycle_years=3 --policy modified-block:cycle_years=3
      --policy modified-block:cycle_years=3,method=mip --no-figures
  - name: table-14-swing-30
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 12}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.3}'
      --set 'components.0.corrective.cost={mean: 100, swing: 0.3}' --policy age
      --policy block:cycle_years=3 --policy modified-block:cycle_years=3
      --policy modified-block:cycle_years=3,method=mip --no-figures
  - name: table-14-swing-40
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 12}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.4}'
      --set 'components.0.corrective.cost={mean: 100, swing: 0.4}' --policy age
      --policy block:cycle_years=2 --policy modified-block:cycle_years=2
      --policy modified-block:cycle_years=2,method=mip --no-figures
  - name: table-14-swing-50
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 12}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.5}'
      --set 'components.0.corrective.cost={mean: 100, swing: 0.5}' --policy age
      --policy block:cycle_years=2 --policy modified-block:cycle_years=2
      --policy modified-block:cycle_years=2,method=mip --no-figures
  - name: table-15-swing-0
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 36}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0}'
      --set 'components.0.corrective.cost={mean: 100, swing: 0}' --policy age
      --policy block:cycle_years=1 --policy modified-block:seasons=false --no-figures
  - name: table-15-swing-10
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 36}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.1}'
      --set 'components.0.corrective.cost={mean: 100, swing: 0.1}' --policy age
      --policy block:cycle_years=1 --policy modified-block:cycle_years=1
      --policy modified-block:cycle_years=1,method=mip --no-figures
  - name: table-15-swing-20
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 36}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.2}'
      --set 'components.0.corrective.cost={mean: 100, swing: 0.2}' --policy age
      --policy block:cycle_years=1 --policy modified-block:cycle_years=1
      --policy modified-block:cycle_years=1,method=mip --no-figures
  - name: table-15-swing-30
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 36}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.3}'
      --set 'components.0.corrective.cost={mean: 100, swing: 0.3}' --policy age
      --policy block:cycle_years=1 --policy modified-block:cycle_years=1
      --policy modified-block:cycle_years=1,method=mip --no-figures
  - name: table-15-swing-40
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 36}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.4}'
      --set 'components.0.corrective.cost={mean: 100, swing: 0.4}' --policy age
      --policy block:cycle_years=1 --policy modified-block:cycle_years=1
      --policy modified-block:cycle_years=1,method=mip --no-figures
  - name: table-15-swing-50
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 36}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.5}'
      --set 'components.0.corrective.cost={mean: 100, swing: 0.5}' --policy age
      --policy block:cycle_years=1 --policy modified-block:cycle_years=1
      --policy modified-block:cycle_years=1,method=mip --no-figures
  - name: table-16-swing-0
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 36}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0}'
      --set 'components.0.corrective.cost={mean: 100, swing: 0}' --policy age
      --policy block:cycle_years=7 --policy modified-block:seasons=false --no-figures
  - name: table-16-swing-10
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 36}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.1}'
      --set 'components.0.corrective.cost={mean: 100, swing: 0.1}' --policy age
      --policy block:cycle_years=1 --policy modified-block:cycle_years=1
      --policy modified-block:cycle_years=1,method=mip --no-figures
  - name: table-16-swing-20
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 36}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.2}'
      --set 'components.0.corrective.cost={mean: 100, swing: 0.2}' --policy age
      --policy block:cycle_years=1 --policy modified-block:cycle_years=1
      --policy modified-block:cycle_years=1,method=mip --no-figures
  - name: table-16-swing-30
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 36}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.3}'
      --set 'components.0.corrective.cost={mean: 100, swing: 0.3}' --policy age
      --policy block:cycle_years=1 --policy modified-block:cycle_years=1
      --policy modified-block:cycle_years=1,method=mip --no-figures
  - name: table-16-swing-40
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 36}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.4}'
      --set 'components.0.corrective.cost={mean: 100, swing: 0.4}' --policy age
      --policy block:cycle_years=1 --policy modified-block:cycle_years=1
      --policy modified-block:cycle_years=1,method=mip --no-figures
  - name: table-16-swing-50
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 36}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0.5}'
      --set 'components.0.corrective.cost={mean: 100, swing: 0.5}' --policy age
      --policy block:cycle_years=1 --policy modified-block:cycle_years=1
      --policy modified-block:cycle_years=1,method=mip --no-figures
  - name: table-17-corrective-20
    run: >-
      solve replacement/single --set 'components.0.preventive.cost={mean: 10, swing: 1}'
      --set 'components.0.corrective.cost={mean: 20, swing: 1}' --policy age --policy block
      --policy modified-block --no-figures
  - name: table-17-corrective-50
    run: >-
      solve replacement/single --set 'components.0.preventive.cost={mean: 10, swing: 1}'
      --set 'components.0.corrective.cost={mean: 50, swing: 1}' --policy age --policy block
      --policy modified-block --no-figures
  - name: table-17-corrective-100
    run: >-
      solve replacement/single --set 'components.0.preventive.cost={mean: 10, swing: 1}'
      --set 'components.0.corrective.cost={mean: 100, swing: 1}' --policy age --policy block
      --policy modified-block --no-figures
  - name: table-18-corrective-20
    run: >-
      solve replacement/single
      --set components.0.preventive.cost=[0,10,10,10,10,10,10,10,10,10,10,10]
      --set components.0.corrective.cost=20 --policy age --policy block --policy modified-block
      --no-figures
  - name: table-18-corrective-50
    run: >-
      solve replacement/single
      --set components.0.preventive.cost=[0,10,10,10,10,10,10,10,10,10,10,10]
      --set components.0.corrective.cost=50 --policy age --policy block --policy modified-block
      --no-figures
  - name: table-18-corrective-100
    run: >-
      solve replacement/single
      --set components.0.preventive.cost=[0,10,10,10,10,10,10,10,10,10,10,10]
      --set components.0.corrective.cost=100 --policy age --policy block --policy modified-block
      --no-figures
  - name: table-19-swing-0
    run: >-
      solve replacement/pair --set components.0.preventive.cost.swing=0
      --set 'components.0.corrective.cost={mean: 15, swing: 0}'
      --set components.1.preventive.cost.swing=0
      --set 'components.1.corrective.cost={mean: 15, swing: 0}' --policy age
      --policy modified-block:shared=true --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-frequent
      --policy block:method=sequential-rare --no-figures
  - name: table-19-swing-10
    run: >-
      solve replacement/pair --set components.0.preventive.cost.swing=0.1
      --set 'components.0.corrective.cost={mean: 15, swing: 0.1}'
      --set components.1.preventive.cost.swing=0.1
      --set 'components.1.corrective.cost={mean: 15, swing: 0.1}' --policy age
      --policy modified-block:shared=true --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-frequent
      --policy block:method=sequential-rare --no-figures
  - name: table-19-swing-20
    run: >-
      solve replacement/pair --set components.0.preventive.cost.swing=0.2
      --set 'components.0.corrective.cost={mean: 15, swing: 0.2}'
      --set components.1.preventive.cost.swing=0.2
      --set 'components.1.corrective.cost={mean: 15, swing: 0.2}' --policy age
      --policy modified-block:shared=true --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-frequent
      --policy block:method=sequential-rare --no-figures
  - name: table-19-swing-30
    run: >-
      solve replacement/pair --set components.0.preventive.cost.swing=0.3
      --set 'components.0.corrective.cost={mean: 15, swing: 0.3}'
      --set components.1.preventive.cost.swing=0.3
      --set 'components.1.corrective.cost={mean: 15, swing: 0.3}' --policy age
      --policy modified-block:shared=true --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-frequent
      --policy block:method=sequential-rare --no-figures
  - name: table-19-swing-40
    run: >-
      solve replacement/pair --set components.0.preventive.cost.swing=0.4
      --set 'components.0.corrective.cost={mean: 15, swing: 0.4}'
      --set components.1.preventive.cost.swing=0.4
      --set 'components.1.corrective.cost={mean: 15, swing: 0.4}' --policy age
      --policy modified-block:shared=true --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-frequent
      --policy block:method=sequential-rare --no-figures
  - name: table-19-swing-50
    run: >-
      solve replacement/pair --set components.0.preventive.cost.swing=0.5
      --set 'components.0.corrective.cost={mean: 15, swing: 0.5}'
      --set components.1.preventive.cost.swing=0.5
      --set 'components.1.corrective.cost={mean: 15, swing: 0.5}' --policy age
      --policy modified-block:shared=true --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-frequent
      --policy block:method=sequential-rare --no-figures
  - name: table-20-swing-0
    run: >-
      solve replacement/pair --set components.0.preventive.cost.swing=0
      --set 'components.0.corrective.cost={mean: 45, swing: 0}'
      --set components.1.preventive.cost.swing=0
      --set 'components.1.corrective.cost={mean: 45, swing: 0}' --policy age
      --policy modified-block:shared=true --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-frequent
      --policy block:method=sequential-rare --no-figures
  - name: table-20-swing-10
    run: >-
      solve replacement/pair --set components.0.preventive.cost.swing=0.1
      --set 'components.0.corrective.cost={mean: 45, swing: 0.1}'
      --set components.1.preventive.cost.swing=0.1
      --set 'components.1.corrective.cost={mean: 45, swing: 0.1}' --policy age
      --policy modified-block:shared=true --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-frequent
      --policy block:method=sequential-rare --no-figures
  - name: table-20-swing-20
    run: >-
      solve replacement/pair --set components.0.preventive.cost.swing=0.2
      --set 'components.0.corrective.cost={mean: 45, swing: 0.2}'
      --set components.1.preventive.cost.swing=0.2
      --set 'components.1.corrective.cost={mean: 45, swing: 0.2}' --policy age
      --policy modified-block:shared=true --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-frequent
      --policy block:method=sequential-rare --no-figures
  - name: table-20-swing-30
    run: >-
      solve replacement/pair --set components.0.preventive.cost.swing=0.3
      --set 'components.0.corrective.cost={mean: 45, swing: 0.3}'
      --set components.1.preventive.cost.swing=0.3
      --set 'components.1.corrective.cost={mean: 45, swing: 0.3}' --policy age
      --policy modified-block:shared=true --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-frequent
      --policy block:method=sequential-rare --no-figures
  - name: table-20-swing-40
    run: >-
      solve replacement/pair --set components.0.preventive.cost.swing=0.4
      --set 'components.0.corrective.cost={mean: 45, swing: 0.4}'
      --set components.1.preventive.cost.swing=0.4
      --set 'components.1.corrective.cost={mean: 45, swing: 0.4}' --policy age
      --policy modified-block:shared=true --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-frequent
      --policy block:method=sequential-rare --no-figures
  - name: table-20-swing-50
    run: >-
      solve replacement/pair --set components.0.preventive.cost.swing=0.5
      --set 'components.0.corrective.cost={mean: 45, swing: 0.5}'
      --set components.1.preventive.cost.swing=0.5
      --set 'components.1.corrective.cost={mean: 45, swing: 0.5}' --policy age
      --policy modified-block:shared=true --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-frequent
      --policy block:method=sequential-rare --no-figures
  - name: table-21-swing-0
    run: >-
      solve replacement/pair --set components.0.preventive.cost.swing=0
      --set 'components.0.corrective.cost={mean: 25, swing: 0}'
      --set components.1.preventive.cost.swing=0
      --set 'components.1.corrective.cost={mean: 25, swing: 0}' --policy age
      --policy modified-block:shared=true --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-frequent
      --policy block:method=sequential-rare --no-figures
  - name: table-21-swing-10
    run: >-
      solve replacement/pair --set components.0.preventive.cost.swing=0.1
      --set 'components.0.corrective.cost={mean: 25, swing: 0.1}'
      --set components.1.preventive.cost.swing=0.1
      --set 'components.1.corrective.cost={mean: 25, swing: 0.1}' --policy age
      --policy modified-block:shared=true --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-frequent
      --policy block:method=sequential-rare --no-figures
  - name: table-21-swing-20
    run: >-
      solve replacement/pair --set components.0.preventive.cost.swing=0.2
      --set 'components.0.corrective.cost={mean: 25, swing: 0.2}'
      --set components.1.preventive.cost.swing=0.2
      --set 'components.1.corrective.cost={mean: 25, swing: 0.2}' --policy age
      --policy modified-block:shared=true --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-frequent
      --policy block:method=sequential-rare --no-figures
  - name: table-21-swing-30
    run: >-
      solve replacement/pair --set components.0.preventive.cost.swing=0.3
      --set 'components.0.corrective.cost={mean: 25, swing: 0.3}'
      --set components.1.preventive.cost.swing=0.3
      --set 'components.1.corrective.cost={mean: 25, swing: 0.3}' --policy age
      --policy modified-block:shared=true --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-frequent
      --policy block:method=sequential-rare --no-figures
  - name: table-21-swing-40
    run: >-
      solve replacement/pair --set components.0.preventive.cost.swing=0.4
      --set 'components.0.corrective.cost={mean: 25, swing: 0.4}'
      --set components.1.preventive.cost.swing=0.4
      --set 'components.1.corrective.cost={mean: 25, swing: 0.4}' --policy age
      --policy modified-block:shared=true --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-frequent
      --policy block:method=sequential-rare --no-figures
  - name: table-21-swing-50
    run: >-
      solve replacement/pair --set components.0.preventive.cost.swing=0.5
      --set 'components.0.corrective.cost={mean: 25, swing: 0.5}'
      --set components.1.preventive.cost.swing=0.5
      --set 'components.1.corrective.cost={mean: 25, swing: 0.5}' --policy age
      --policy modified-block:shared=true --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-frequent
      --policy block:method=sequential-rare --no-figures
  - name: table-22-swing-0
    run: >-
      solve replacement/pair --set components.0.preventive.cost.swing=0
      --set 'components.0.corrective.cost={mean: 45, swing: 0}'
      --set components.1.preventive.cost.swing=0
      --set 'components.1.corrective.cost={mean: 15, swing: 0}' --policy age
      --policy modified-block:shared=true --policy modified-block --policy block
      --policy block:method=genetic --policy block:method=memetic
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-22-swing-10
    run: >-
      solve replacement/pair --set components.0.preventive.cost.swing=0.1
      --set 'components.0.corrective.cost={mean: 45, swing: 0.1}'
      --set components.1.preventive.cost.swing=0.1
      --set 'components.1.corrective.cost={mean: 15, swing: 0.1}' --policy age
      --policy modified-block:shared=true --policy modified-block --policy block
      --policy block:method=genetic --policy block:method=memetic
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-22-swing-20
    run: >-
      solve replacement/pair --set components.0.preventive.cost.swing=0.2
      --set 'components.0.corrective.cost={mean: 45, swing: 0.2}'
      --set components.1.preventive.cost.swing=0.2
      --set 'components.1.corrective.cost={mean: 15, swing: 0.2}' --policy age
      --policy modified-block:shared=true --policy modified-block --policy block
      --policy block:method=genetic --policy block:method=memetic
      --policy block:method=sequential-frequent --policy block:method=sequential-rare
  - name: table-22-swing-30
    run: >-
      solve replacement/pair --set components.0.preventive.cost.swing=0.3
      --set 'components.0.corrective.cost={mean: 45, swing: 0.3}'
      --set components.1.preventive.cost.swing=0.3
      --set 'components.1.corrective.cost={mean: 15, swing: 0.3}' --policy age
      --policy modified-block:shared=true --policy modified-block --policy block
      --policy block:method=genetic --policy block:method=memetic
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-22-swing-40
    run: >-
      solve replacement/pair --set components.0.preventive.cost.swing=0.4
      --set 'components.0.corrective.cost={mean: 45, swing: 0.4}'
      --set components.1.preventive.cost.swing=0.4
      --set 'components.1.corrective.cost={mean: 15, swing: 0.4}' --policy age
      --policy modified-block:shared=true --policy modified-block --policy block
      --policy block:method=genetic --policy block:method=memetic
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-22-swing-50
    run: >-
      solve replacement/pair --set components.0.preventive.cost.swing=0.5
      --set 'components.0.corrective.cost={mean: 45, swing: 0.5}'
      --set components.1.preventive.cost.swing=0.5
      --set 'components.1.corrective.cost={mean: 15, swing: 0.5}' --policy age
      --policy modified-block:shared=true --policy modified-block --policy block
      --policy block:method=genetic --policy block:method=memetic
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-23-swing-0
    run: >-
      solve replacement/pair --set components.0.preventive.cost.swing=0
      --set 'components.0.corrective.cost={mean: 95, swing: 0}'
      --set components.1.preventive.cost.swing=0
      --set 'components.1.corrective.cost={mean: 15, swing: 0}' --policy age
      --policy modified-block:shared=true --policy modified-block --policy block
      --policy block:method=genetic --policy block:method=memetic
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-23-swing-10
    run: >-
      solve replacement/pair --set components.0.preventive.cost.swing=0.1
      --set 'components.0.corrective.cost={mean: 95, swing: 0.1}'
      --set components.1.preventive.cost.swing=0.1
      --set 'components.1.corrective.cost={mean: 15, swing: 0.1}' --policy age
      --policy modified-block:shared=true --policy modified-block --policy block
      --policy block:method=genetic --policy block:method=memetic
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-23-swing-20
    run: >-
      solve replacement/pair --set components.0.preventive.cost.swing=0.2
      --set 'components.0.corrective.cost={mean: 95, swing: 0.2}'
      --set components.1.preventive.cost.swing=0.2
      --set 'components.1.corrective.cost={mean: 15, swing: 0.2}' --policy age
      --policy modified-block:shared=true --policy modified-block --policy block
      --policy block:method=genetic --policy block:method=memetic
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-23-swing-30
    run: >-
      solve replacement/pair --set components.0.preventive.cost.swing=0.3
      --set 'components.0.corrective.cost={mean: 95, swing: 0.3}'
      --set components.1.preventive.cost.swing=0.3
      --set 'components.1.corrective.cost={mean: 15, swing: 0.3}' --policy age
      --policy modified-block:shared=true --policy modified-block --policy block
      --policy block:method=genetic --policy block:method=memetic
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-23-swing-40
    run: >-
      solve replacement/pair --set components.0.preventive.cost.swing=0.4
      --set 'components.0.corrective.cost={mean: 95, swing: 0.4}'
      --set components.1.preventive.cost.swing=0.4
      --set 'components.1.corrective.cost={mean: 15, swing: 0.4}' --policy age
      --policy modified-block:shared=true --policy modified-block --policy block
      --policy block:method=genetic --policy block:method=memetic
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-23-swing-50
    run: >-
      solve replacement/pair --set components.0.preventive.cost.swing=0.5
      --set 'components.0.corrective.cost={mean: 95, swing: 0.5}'
      --set components.1.preventive.cost.swing=0.5
      --set 'components.1.corrective.cost={mean: 15, swing: 0.5}' --policy age
      --policy modified-block:shared=true --policy modified-block --policy block
      --policy block:method=genetic --policy block:method=memetic
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-24-swing-0
    run: >-
      solve replacement/pair --set components.0.preventive.cost.swing=0
      --set 'components.0.corrective.cost={mean: 95, swing: 0}'
      --set components.1.preventive.cost.swing=0
      --set 'components.1.corrective.cost={mean: 45, swing: 0}' --policy age
      --policy modified-block:shared=true --policy modified-block --policy block
      --policy block:method=genetic --policy block:method=memetic
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-24-swing-10
    run: >-
      solve replacement/pair --set components.0.preventive.cost.swing=0.1
      --set 'components.0.corrective.cost={mean: 95, swing: 0.1}'
      --set components.1.preventive.cost.swing=0.1
      --set 'components.1.corrective.cost={mean: 45, swing: 0.1}' --policy age
      --policy modified-block:shared=true --policy modified-block --policy block
      --policy block:method=genetic --policy block:method=memetic
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-24-swing-20
    run: >-
      solve replacement/pair --set components.0.preventive.cost.swing=0.2
      --set 'components.0.corrective.cost={mean: 95, swing: 0.2}'
      --set components.1.preventive.cost.swing=0.2
      --set 'components.1.corrective.cost={mean: 45, swing: 0.2}' --policy age
      --policy modified-block:shared=true --policy modified-block --policy block
      --policy block:method=genetic --policy block:method=memetic
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-24-swing-30
    run: >-
      solve replacement/pair --set components.0.preventive.cost.swing=0.3
      --set 'components.0.corrective.cost={mean: 95, swing: 0.3}'
      --set components.1.preventive.cost.swing=0.3
      --set 'components.1.corrective.cost={mean: 45, swing: 0.3}' --policy age
      --policy modified-block:shared=true --policy modified-block --policy block
      --policy block:method=genetic --policy block:method=memetic
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-24-swing-40
    run: >-
      solve replacement/pair --set components.0.preventive.cost.swing=0.4
      --set 'components.0.corrective.cost={mean: 95, swing: 0.4}'
      --set components.1.preventive.cost.swing=0.4
      --set 'components.1.corrective.cost={mean: 45, swing: 0.4}' --policy age
      --policy modified-block:shared=true --policy modified-block --policy block
      --policy block:method=genetic --policy block:method=memetic
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-24-swing-50
    run: >-
      solve replacement/pair --set components.0.preventive.cost.swing=0.5
      --set 'components.0.corrective.cost={mean: 95, swing: 0.5}'
      --set components.1.preventive.cost.swing=0.5
      --set 'components.1.corrective.cost={mean: 45, swing: 0.5}' --policy age
      --policy modified-block:shared=true --policy modified-block --policy block
      --policy block:method=genetic --policy block:method=memetic
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-27-swing-0
    run: >-
      solve replacement/short-lived --set cycle_years=5 --set components.0.preventive.cost.swing=0
      --set components.0.corrective.cost.swing=0 --set components.1.preventive.cost.swing=0
      --set components.1.corrective.cost.swing=0 --set components.2.preventive.cost.swing=0
      --set components.2.corrective.cost.swing=0 --set components.3.preventive.cost.swing=0
      --set components.3.corrective.cost.swing=0 --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-costly
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-27-swing-10
    run: >-
      solve replacement/short-lived --set cycle_years=5 --set components.0.preventive.cost.swing=0.1
      --set components.0.corrective.cost.swing=0.1 --set components.1.preventive.cost.swing=0.1
      --set components.1.corrective.cost.swing=0.1 --set components.2.preventive.cost.swing=0.1
      --set components.2.corrective.cost.swing=0.1 --set components.3.preventive.cost.swing=0.1
      --set components.3.corrective.cost.swing=0.1 --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-costly
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-27-swing-20
    run: >-
      solve replacement/short-lived --set cycle_years=5 --set components.0.preventive.cost.swing=0.2
      --set components.0.corrective.cost.swing=0.2 --set components.1.preventive.cost.swing=0.2
      --set components.1.corrective.cost.swing=0.2 --set components.2.preventive.cost.swing=0.2
      --set components.2.corrective.cost.swing=0.2 --set components.3.preventive.cost.swing=0.2
      --set components.3.corrective.cost.swing=0.2 --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-costly
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-27-swing-30
    run: >-
      solve replacement/short-lived --set cycle_years=5 --set components.0.preventive.cost.swing=0.3
      --set components.0.corrective.cost.swing=0.3 --set components.1.preventive.cost.swing=0.3
      --set components.1.corrective.cost.swing=0.3 --set components.2.preventive.cost.swing=0.3
      --set components.2.corrective.cost.swing=0.3 --set components.3.preventive.cost.swing=0.3
      --set components.3.corrective.cost.swing=0.3 --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-costly
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-27-swing-40
    run: >-
      solve replacement/short-lived --set cycle_years=5 --set components.0.preventive.cost.swing=0.4
      --set components.0.corrective.cost.swing=0.4 --set components.1.preventive.cost.swing=0.4
      --set components.1.corrective.cost.swing=0.4 --set components.2.preventive.cost.swing=0.4
      --set components.2.corrective.cost.swing=0.4 --set components.3.preventive.cost.swing=0.4
      --set components.3.corrective.cost.swing=0.4 --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-costly
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-27-swing-50
    run: >-
      solve replacement/short-lived --set cycle_years=5 --set components.0.preventive.cost.swing=0.5
      --set components.0.corrective.cost.swing=0.5 --set components.1.preventive.cost.swing=0.5
      --set components.1.corrective.cost.swing=0.5 --set components.2.preventive.cost.swing=0.5
      --set components.2.corrective.cost.swing=0.5 --set components.3.preventive.cost.swing=0.5
      --set components.3.corrective.cost.swing=0.5 --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-costly
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-30-swing-0
    run: >-
      solve replacement/long-lived --set cycle_years=4 --set components.0.preventive.cost.swing=0
      --set components.0.corrective.cost.swing=0 --set components.1.preventive.cost.swing=0
      --set components.1.corrective.cost.swing=0 --set components.2.preventive.cost.swing=0
      --set components.2.corrective.cost.swing=0 --set components.3.preventive.cost.swing=0
      --set components.3.corrective.cost.swing=0 --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-costly
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-30-swing-10
    run: >-
      solve replacement/long-lived --set cycle_years=4 --set components.0.preventive.cost.swing=0.1
      --set components.0.corrective.cost.swing=0.1 --set components.1.preventive.cost.swing=0.1
      --set components.1.corrective.cost.swing=0.1 --set components.2.preventive.cost.swing=0.1
      --set components.2.corrective.cost.swing=0.1 --set components.3.preventive.cost.swing=0.1
      --set components.3.corrective.cost.swing=0.1 --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-costly
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-30-swing-20
    run: >-
      solve replacement/long-lived --set cycle_years=4 --set components.0.preventive.cost.swing=0.2
      --set components.0.corrective.cost.swing=0.2 --set components.1.preventive.cost.swing=0.2
      --set components.1.corrective.cost.swing=0.2 --set components.2.preventive.cost.swing=0.2
      --set components.2.corrective.cost.swing=0.2 --set components.3.preventive.cost.swing=0.2
      --set components.3.corrective.cost.swing=0.2 --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-costly
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-30-swing-30
    run: >-
      solve replacement/long-lived --set cycle_years=4 --set components.0.preventive.cost.swing=0.3
      --set components.0.corrective.cost.swing=0.3 --set components.1.preventive.cost.swing=0.3
      --set components.1.corrective.cost.swing=0.3 --set components.2.preventive.cost.swing=0.3
      --set components.2.corrective.cost.swing=0.3 --set components.3.preventive.cost.swing=0.3
      --set components.3.corrective.cost.swing=0.3 --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-costly
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-30-swing-40
    run: >-
      solve replacement/long-lived --set cycle_years=4 --set components.0.preventive.cost.swing=0.4
      --set components.0.corrective.cost.swing=0.4 --set components.1.preventive.cost.swing=0.4
      --set components.1.corrective.cost.swing=0.4 --set components.2.preventive.cost.swing=0.4
      --set components.2.corrective.cost.swing=0.4 --set components.3.preventive.cost.swing=0.4
      --set components.3.corrective.cost.swing=0.4 --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-costly
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-30-swing-50
    run: >-
      solve replacement/long-lived --set cycle_years=4 --set components.0.preventive.cost.swing=0.5
      --set components.0.corrective.cost.swing=0.5 --set components.1.preventive.cost.swing=0.5
      --set components.1.corrective.cost.swing=0.5 --set components.2.preventive.cost.swing=0.5
      --set components.2.corrective.cost.swing=0.5 --set components.3.preventive.cost.swing=0.5
      --set components.3.corrective.cost.swing=0.5 --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-costly
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-36-years-1
    run: >-
      solve replacement/turbine --set cycle_years=1 --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-costly
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-36-years-2
    run: >-
      solve replacement/turbine --set cycle_years=2 --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-costly
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-36-years-3
    run: >-
      solve replacement/turbine --set cycle_years=3 --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-costly
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-36-years-4
    run: >-
      solve replacement/turbine --set cycle_years=4 --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-costly
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-36-years-5
    run: >-
      solve replacement/turbine --set cycle_years=5 --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-costly
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-36-years-6
    run: >-
      solve replacement/turbine --set cycle_years=6 --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-costly
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-36-years-7
    run: >-
      solve replacement/turbine --set cycle_years=7 --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-costly
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-36-years-8
    run: >-
      solve replacement/turbine --set cycle_years=8 --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-costly
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-37-years-1
    run: >-
      solve replacement/turbine-tenth --set cycle_years=1 --policy block
      --policy block:method=genetic --policy block:method=memetic
      --policy block:method=sequential-costly --policy block:method=sequential-frequent
      --policy block:method=sequential-rare --no-figures
  - name: table-37-years-2
    run: >-
      solve replacement/turbine-tenth --set cycle_years=2 --policy block
      --policy block:method=genetic --policy block:method=memetic
      --policy block:method=sequential-costly --policy block:method=sequential-frequent
      --policy block:method=sequential-rare --no-figures
  - name: table-37-years-3
    run: >-
      solve replacement/turbine-tenth --set cycle_years=3 --policy block
      --policy block:method=genetic --policy block:method=memetic
      --policy block:method=sequential-costly --policy block:method=sequential-frequent
      --policy block:method=sequential-rare --no-figures
  - name: table-37-years-4
    run: >-
      solve replacement/turbine-tenth --set cycle_years=4 --policy block
      --policy block:method=genetic --policy block:method=memetic
      --policy block:method=sequential-costly --policy block:method=sequential-frequent
      --policy block:method=sequential-rare --no-figures
  - name: table-37-years-5
    run: >-
      solve replacement/turbine-tenth --set cycle_years=5 --policy block
      --policy block:method=genetic --policy block:method=memetic
      --policy block:method=sequential-costly --policy block:method=sequential-frequent
      --policy block:method=sequential-rare --no-figures
  - name: table-37-years-6
    run: >-
      solve replacement/turbine-tenth --set cycle_years=6 --policy block
      --policy block:method=genetic --policy block:method=memetic
      --policy block:method=sequential-costly --policy block:method=sequential-frequent
      --policy block:method=sequential-rare --no-figures
  - name: table-37-years-7
    run: >-
      solve replacement/turbine-tenth --set cycle_years=7 --policy block
      --policy block:method=genetic --policy block:method=memetic
      --policy block:method=sequential-costly --policy block:method=sequential-frequent
      --policy block:method=sequential-rare --no-figures
  - name: table-37-years-8
    run: >-
      solve replacement/turbine-tenth --set cycle_years=8 --policy block
      --policy block:method=genetic --policy block:method=memetic
      --policy block:method=sequential-costly --policy block:method=sequential-frequent
      --policy block:method=sequential-rare --no-figures
  - name: table-38-years-1
    run: >-
      solve replacement/park --set cycle_years=1 --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-costly
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-38-years-2
    run: >-
      solve replacement/park --set cycle_years=2 --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-costly
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-38-years-3
    run: >-
      solve replacement/park --set cycle_years=3 --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-costly
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-38-years-4
    run: >-
      solve replacement/park --set cycle_years=4 --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-costly
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-38-years-5
    run: >-
      solve replacement/park --set cycle_years=5 --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-costly
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-38-years-6
    run: >-
      solve replacement/park --set cycle_years=6 --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-costly
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-38-years-7
    run: >-
      solve replacement/park --set cycle_years=7 --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-costly
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-38-years-8
    run: >-
      solve replacement/park --set cycle_years=8 --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-costly
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-39-years-1
    run: >-
      solve replacement/park-tenth --set cycle_years=1 --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-costly
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-39-years-2
    run: >-
      solve replacement/park-tenth --set cycle_years=2 --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-costly
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-39-years-3
    run: >-
      solve replacement/park-tenth --set cycle_years=3 --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-costly
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-39-years-4
    run: >-
      solve replacement/park-tenth --set cycle_years=4 --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-costly
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-39-years-5
    run: >-
      solve replacement/park-tenth --set cycle_years=5 --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-costly
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-39-years-6
    run: >-
      solve replacement/park-tenth --set cycle_years=6 --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-costly
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-39-years-7
    run: >-
      solve replacement/park-tenth --set cycle_years=7 --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-costly
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-39-years-8
    run: >-
      solve replacement/park-tenth --set cycle_years=8 --policy block --policy block:method=genetic
      --policy block:method=memetic --policy block:method=sequential-costly
      --policy block:method=sequential-frequent --policy block:method=sequential-rare --no-figures
  - name: table-30-any-interval
    run: >-
      solve replacement/long-lived --set components.0.preventive.cost.swing=0
      --set components.0.corrective.cost.swing=0 --set components.1.preventive.cost.swing=0
      --set components.1.corrective.cost.swing=0 --set components.2.preventive.cost.swing=0
      --set components.2.corrective.cost.swing=0 --set components.3.preventive.cost.swing=0
      --set components.3.corrective.cost.swing=0 --policy block:seasons=false --no-figures
  - name: gearbox
    run: >-
      solve replacement/gearbox --set cycle_years=4 --policy age --policy block
      --policy modified-block
  - name: gearbox-constant
    run: >-
      solve replacement/gearbox --set income_per_day=6.841 --policy age:seasons=false
      --policy block:seasons=false --policy modified-block:seasons=false --no-figures
  - name: gearbox-tenth
    run: >-
      solve replacement/gearbox-tenth --set cycle_years=3 --policy age --policy block
      --policy modified-block --no-figures
  - name: gearbox-tenth-constant
    run: >-
      solve replacement/gearbox-tenth --set income_per_day=6.841 --policy age:seasons=false
      --policy block:seasons=false --policy modified-block:seasons=false --no-figures
  - name: two-units-setup-5
    run: >-
      solve replacement/single --set turbines=2 --set setup_cost=5
      --set 'components.0.life={shape: 2, scale_months: 25}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0}'
      --set 'components.0.corrective.cost={mean: 25, swing: 0}' --policy age
      --policy own-age:seasons=false --no-figures
  - name: two-units-setup-1
    run: >-
      solve replacement/single --set turbines=2 --set setup_cost=1
      --set 'components.0.life={shape: 2, scale_months: 25}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0}'
      --set 'components.0.corrective.cost={mean: 25, swing: 0}' --policy age --no-figures
  - name: two-units-setup-0
    run: >-
      solve replacement/single --set turbines=2 --set setup_cost=0
      --set 'components.0.life={shape: 2, scale_months: 25}'
      --set 'components.0.preventive.cost={mean: 10, swing: 0}'
      --set 'components.0.corrective.cost={mean: 25, swing: 0}' --policy age --no-figures
  - name: table-26-component-1-setup-0
    run: >-
      solve replacement/single --set setup_cost=0
      --set 'components.0.life={shape: 3, scale_months: 12}' --set components.0.preventive.cost=10
      --set components.0.corrective.cost=50 --policy modified-block:seasons=false --no-figures
  - name: table-26-component-1-setup-10
    run: >-
      solve replacement/single --set setup_cost=10
      --set 'components.0.life={shape: 3, scale_months: 12}' --set components.0.preventive.cost=10
      --set components.0.corrective.cost=50 --policy modified-block:seasons=false --no-figures
  - name: table-26-component-2-setup-0
    run: >-
      solve replacement/single --set setup_cost=0
      --set 'components.0.life={shape: 2, scale_months: 36}' --set components.0.preventive.cost=10
      --set components.0.corrective.cost=50 --policy modified-block:seasons=false --no-figures
  - name: table-26-component-2-setup-10
    run: >-
      solve replacement/single --set setup_cost=10
      --set 'components.0.life={shape: 2, scale_months: 36}' --set components.0.preventive.cost=10
      --set components.0.corrective.cost=50 --policy modified-block:seasons=false --no-figures
  - name: table-26-component-3-setup-0
    run: >-
      solve replacement/single --set setup_cost=0
      --set 'components.0.life={shape: 3, scale_months: 12}' --set components.0.preventive.cost=10
      --set components.0.corrective.cost=150 --policy modified-block:seasons=false --no-figures
  - name: table-26-component-3-setup-10
    run: >-
      solve replacement/single --set setup_cost=10
      --set 'components.0.life={shape: 3, scale_months: 12}' --set components.0.preventive.cost=10
      --set components.0.corrective.cost=150 --policy modified-block:seasons=false --no-figures
  - name: table-26-component-4-setup-0
    run: >-
      solve replacement/single --set setup_cost=0
      --set 'components.0.life={shape: 2, scale_months: 36}' --set components.0.preventive.cost=10
      --set components.0.corrective.cost=150 --policy modified-block:seasons=false --no-figures
  - name: table-26-component-4-setup-10
    run: >-
      solve replacement/single --set setup_cost=10
      --set 'components.0.life={shape: 2, scale_months: 36}' --set components.0.preventive.cost=10
      --set components.0.corrective.cost=150 --policy modified-block:seasons=false --no-figures
  - name: table-29-component-1-setup-0
    run: >-
      solve replacement/single --set setup_cost=0
      --set 'components.0.life={shape: 3, scale_months: 60}' --set components.0.preventive.cost=10
      --set components.0.corrective.cost=50 --policy modified-block:seasons=false --no-figures
  - name: table-29-component-1-setup-10
    run: >-
      solve replacement/single --set setup_cost=10
      --set 'components.0.life={shape: 3, scale_months: 60}' --set components.0.preventive.cost=10
      --set components.0.corrective.cost=50 --policy modified-block:seasons=false --no-figures
  - name: table-29-component-2-setup-0
    run: >-
      solve replacement/single --set setup_cost=0
      --set 'components.0.life={shape: 2, scale_months: 120}' --set components.0.preventive.cost=10
      --set components.0.corrective.cost=50 --policy modified-block:seasons=false --no-figures
  - name: table-29-component-2-setup-10
    run: >-
      solve replacement/single --set setup_cost=10
      --set 'components.0.life={shape: 2, scale_months: 120}' --set components.0.preventive.cost=10
      --set components.0.corrective.cost=50 --policy modified-block:seasons=false --no-figures
  - name: table-29-component-3-setup-0
    run: >-
      solve replacement/single --set setup_cost=0
      --set 'components.0.life={shape: 3, scale_months: 60}' --set components.0.preventive.cost=10
      --set components.0.corrective.cost=150 --policy modified-block:seasons=false --no-figures
  - name: table-29-component-3-setup-10
    run: >-
      solve replacement/single --set setup_cost=10
      --set 'components.0.life={shape: 3, scale_months: 60}' --set components.0.preventive.cost=10
      --set components.0.corrective.cost=150 --policy modified-block:seasons=false --no-figures
  - name: table-29-component-4-setup-0
    run: >-
      solve replacement/single --set setup_cost=0
      --set 'components.0.life={shape: 2, scale_months: 120}' --set components.0.preventive.cost=10
      --set components.0.corrective.cost=150 --policy modified-block:seasons=false --no-figures
  - name: table-29-component-4-setup-10
    run: >-
      solve replacement/single --set setup_cost=10
      --set 'components.0.life={shape: 2, scale_months: 120}' --set components.0.preventive.cost=10
      --set components.0.corrective.cost=150 --policy modified-block:seasons=false --no-figures
  - name: table-34-scenario-1-blade
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 100}'
      --set components.0.preventive.cost=210.39 --set components.0.corrective.cost=800.52
      --policy modified-block:seasons=false --no-figures
  - name: table-34-scenario-1-main-bearing
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 125}'
      --set components.0.preventive.cost=80.58 --set components.0.corrective.cost=465.98
      --policy modified-block:seasons=false --no-figures
  - name: table-34-scenario-1-gearbox
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 80}'
      --set components.0.preventive.cost=216.61 --set components.0.corrective.cost=866.44
      --policy modified-block:seasons=false --no-figures
  - name: table-34-scenario-1-generator
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 110}'
      --set components.0.preventive.cost=116.58 --set components.0.corrective.cost=609.96
      --policy modified-block:seasons=false --no-figures
  - name: table-34-scenario-2-blade
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 100}'
      --set components.0.preventive.cost=133.41 --set components.0.corrective.cost=800.52
      --policy modified-block:seasons=false --no-figures
  - name: table-34-scenario-2-main-bearing
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 125}'
      --set components.0.preventive.cost=44.54 --set components.0.corrective.cost=465.98
      --policy modified-block:seasons=false --no-figures
  - name: table-34-scenario-2-gearbox
    run: >-
      solve replacement/single --set 'components.0.life={shape: 3, scale_months: 80}'
      --set components.0.preventive.cost=127.69 --set components.0.corrective.cost=866.44
      --policy modified-block:seasons=false --no-figures
  - name: table-34-scenario-2-generator
    run: >-
      solve replacement/single --set 'components.0.life={shape: 2, scale_months: 110}'
      --set components.0.preventive.cost=58.94 --set components.0.corrective.cost=609.96
      --policy modified-block:seasons=false --no-figures
  - name: constant-36
    run: solve replacement/turbine --policy block:seasons=false --no-figures
  - name: constant-37
    run: solve replacement/turbine-tenth --policy block:seasons=false --no-figures
  - name: constant-38
    run: solve replacement/park --policy block:seasons=false --no-figures
  - name: constant-39
    run: solve replacement/park-tenth --policy block:seasons=false --no-figures
  - name: check-gearbox-3-years
    run: >-
      solve replacement/gearbox --set cycle_years=3 --policy block --policy modified-block
      --no-figures
  - name: check-gearbox-phase
    run: >-
      solve replacement/gearbox --set cycle_years=4
      --set 'income_per_day={mean: 6.841, swing: 0.188423, peak_month: 0.34}' --policy block
      --no-figures
  - name: check-pair-mip
    run: >-
      solve replacement/pair --policy modified-block:method=mip --no-figures
    only_full: true
  - name: turbine
    run: >-
      solve replacement/turbine
  - name: park
    run: >-
      solve replacement/park

"""Laws of time to failure, and fitting them to an operator's records.

The models use `weibull` and `renewal`. The rest serves `fit`, in this order:

1. `records.read_records` opens a file as a `sheet.Sheet`, whose columns are judged by their headers
   (`columns`) and by their values. `layout` decides what sort of table it is.
2. `lifetable`, `register` or `eventlog` reads it. They share `assets` (the turbine and the part),
   `outcomes` (what happened) and `coverage` (the period). Dated records become `spells`, which a
   log's `histories` give, and every sort ends as `lives.Lives`.
3. `checks`, `agechecks` and `logchecks` refuse what makes no sense, or put its verdict in doubt.
4. `fitting` maximises the `likelihood`, and `verdict` judges the fit.
"""

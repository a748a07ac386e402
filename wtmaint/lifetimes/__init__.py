"""Laws of time to failure, and fitting them to an operator's records.

`records.read_records` turns a file into `Lives`, `fitting.fit_weibull` fits a law to them, and
`verdict.verdict_of` judges the fit. The models use `weibull` and `renewal`.
"""

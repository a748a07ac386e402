# mild, with worse and more seasonal access (the same paper, case 2)
extends: mild.yaml
access: access-harsh.csv

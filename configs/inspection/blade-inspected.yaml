# One blade, where a clean inspection shows it to be normal (Røn 2023, second case)
extends: blade-age.yaml
belief: inspection

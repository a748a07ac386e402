"""Reading what users write: YAML with line numbers, tables, strict fields, clear refusals."""

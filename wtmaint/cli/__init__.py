"""The command line: parse flags, call one study, print."""

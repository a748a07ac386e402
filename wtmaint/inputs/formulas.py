"""The apostrophe that keeps a spreadsheet from running a cell's text as a formula."""

import re

# Text that already starts like an escaped formula gets one more apostrophe, so that it survives.
_FORMULA = re.compile(r"'*\s*[=+\-@\t\r]")


def escaped(text: str) -> str:
    """The text with an apostrophe before it, if a spreadsheet would take it for a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def unescaped(text: str) -> str:
    """The text that `escaped` was given."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text

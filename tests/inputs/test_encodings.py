import random

import pytest

from wtmaint.inputs.errors import Place
from wtmaint.inputs.files import decode

WORDS = "Größe €5 £3 Røn Ærø blade °C m³ ± naïve Åsa ñ ½ “x” 12 3.5 T01".split()  # noqa: SIM905


@pytest.mark.parametrize(
    "encoding", ["utf_8", "utf_8_sig", "cp1252", "utf_16", "utf_16_le", "utf_16_be"]
)
def test_even_a_table_of_a_few_cells_is_read_in_its_own_encoding(encoding):
    chance = random.Random(0)
    words = WORDS if encoding == "cp1252" else [*WORDS, "齿轮"]
    for _ in range(300):
        rows = [chance.choices(words, k=chance.randint(1, 4)) for _ in range(chance.randint(1, 4))]
        text = "".join(chance.choice(",;\t").join(row) + "\r\n" for row in rows)
        assert decode(text.encode(encoding), Place("a.csv")) == text

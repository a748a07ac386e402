import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.helpers import write
from wtmaint.inputs.errors import InputError, Place
from wtmaint.inputs.yamlfile import parse_value, read_yaml, to_yaml


@pytest.mark.parametrize(
    ("text", "value"),
    [("1e-4", 1e-4), ("no", "no"), ("010", 10), ("10:30", "10:30"), ("'1'", "1"), ("True", True)],
)
def test_scalars_are_those_of_yaml_1_2(text, value):
    assert parse_value(text, Place("test")).plain() == value


@given(st.text(st.characters(categories=["L", "N", "P", "Zs"])) | st.floats(allow_nan=False))
def test_what_is_written_reads_back(value):
    assert read_yaml(write("a.yaml", to_yaml({"key": value})), []).plain() == {"key": value}


LAUGHS = "a0: &a0 [1]\n" + "".join(f"a{k + 1}: &a{k + 1} [{f'*a{k},' * 9}]\n" for k in range(9))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (LAUGHS, "100,000 values"),
        ("a: " + "[" * 40 + "]" * 40, "32 levels"),
        ("a: " + "x" * 1_000_000, "1 MB"),
        ("a: !!python/object/apply:os.getcwd []", "tag"),
        ("a: 1\n---\na: 2", "second YAML document"),
        ("a:\n\tb: 1", "spaces, not tabs"),
        ("a:\N{NO-BREAK SPACE}1\nb: 2", "no-break spaces"),
        ("```yaml\na: 1\n```", "backticks"),
    ],
    ids=["aliases", "depth", "size", "tag", "documents", "tab", "no-break space", "fence"],
)
def test_refusals(content, message):
    with pytest.raises(InputError, match=message):
        read_yaml(write("a.yaml", content), [])

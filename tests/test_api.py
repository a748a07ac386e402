"""The public functions document themselves, and their examples are true."""

import doctest
import inspect
import shutil
from pathlib import Path

import pytest

import wtmaint
from tests.helpers import ROOT
from tools import api
from wtmaint import authoring
from wtmaint.environments import make_environment, make_vector_environment

FUNCTIONS = {getattr(wtmaint, name) for name in wtmaint.__all__ if name.islower()}
FUNCTIONS |= {make_environment, make_vector_environment}
FUNCTIONS = sorted(FUNCTIONS, key=lambda function: function.__name__)


@pytest.mark.parametrize("function", FUNCTIONS)
def test_every_parameter_is_described(function):
    lines = inspect.getdoc(function).partition("Args:")[2].partition("Example:")[0].splitlines()
    described = {name.strip() for line in lines for name in line.partition(":")[0].split(",")}
    assert set(inspect.signature(function).parameters) <= described


@pytest.mark.slow
@pytest.mark.parametrize("function", FUNCTIONS)
def test_its_example_gives_what_it_says(function):
    shutil.copytree(ROOT / "examples", "examples")
    (example,) = doctest.DocTestFinder().find(function, globs={"wtmaint": wtmaint, "Path": Path})
    failed, attempted = doctest.DocTestRunner().run(example)
    assert attempted
    assert not failed


def test_the_reference_is_current_and_names_all_that_is_public():
    page = api.PAGE.read_text("utf-8")
    assert page == api.page(), "run `make keys`"
    assert not [name for name in [*wtmaint.__all__, *authoring.__all__] if f"`{name}`" not in page]


def test_authors_get_every_name_that_is_promised():
    assert all(getattr(authoring, name) for name in authoring.__all__)

"""`help()` on a public function is enough to call it."""

import doctest
import inspect

import pytest

import hetcoint
from hetcoint._vecm.dynamics.methods import Dynamics

FUNCTIONS = [
    function
    for name in hetcoint.__all__
    if inspect.isfunction(function := getattr(hetcoint, name)) and "data" in inspect.signature(function).parameters
] + [method for name, method in inspect.getmembers(Dynamics, inspect.isfunction) if not name.startswith("_")]


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.__name__)
def test_every_keyword_is_in_the_signature_and_explained(function):
    parameters = inspect.signature(function).parameters
    assert not [name for name, each in parameters.items() if each.kind == each.VAR_KEYWORD]
    assert not [name for name in parameters if name != "self" and f"\n{name}\n    " not in function.__doc__]


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.__name__)
def test_the_example_prints_what_it_says(function):
    example = doctest.DocTestParser().get_doctest(function.__doc__, {}, function.__name__, None, None)
    outcome = doctest.DocTestRunner().run(example)
    assert (outcome.failed, outcome.attempted > 0) == (0, True)

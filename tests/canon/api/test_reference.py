"""Every public name explains itself."""

import dataclasses
import doctest
import enum
import inspect
import re

import pytest

import canon

PUBLIC = {name: getattr(canon, name) for name in canon.__all__} | {
    f"constructions.{name}": getattr(canon.constructions, name)
    for name in canon.constructions.__all__
}
FUNCTIONS = [name for name, value in PUBLIC.items() if inspect.isfunction(value)]
CLASSES = [name for name, value in PUBLIC.items() if inspect.isclass(value)]


def listed(value, heading):
    section = re.search(rf"(?ms)^{heading}:\n(.*?)(?=^\S|\Z)", inspect.getdoc(value))
    return re.findall(r"(?m)^    (\w+):", section[1]) if section else []


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_documents_its_parameters_result_and_errors_with_an_example(name):
    function = PUBLIC[name]
    parameters = list(inspect.signature(function).parameters)
    assert listed(function, "Args") == parameters
    assert "Returns:" in function.__doc__
    assert ">>>" in function.__doc__
    assert listed(function, "Raises") or not parameters


@pytest.mark.parametrize("name", CLASSES)
def test_a_class_documents_its_fields_and_its_examples_run(name):
    kind = PUBLIC[name]
    assert not kind.__doc__.startswith(f"{name}(")  # what a dataclass has by default
    if dataclasses.is_dataclass(kind):
        fields = [field.name for field in dataclasses.fields(kind) if field.name[0] != "_"]
        assert sorted(listed(kind, "Attributes")) == sorted(fields)
    if issubclass(kind, enum.Enum):
        assert listed(kind, "Attributes") == list(kind.__members__)
    members = (value for key, value in vars(kind).items() if key[0] != "_")
    own = [each for each in members if inspect.isfunction(each) or isinstance(each, property)]
    assert [each for each in own if not each.__doc__] == []
    for example in doctest.DocTestFinder().find(kind, module=False, globs=dict(PUBLIC)):
        assert doctest.DocTestRunner().run(example).failed == 0

"""Each constructor shows its arguments, and its errors stand alone."""

import inspect
import re

import pytest
import samples

import sage_wbptree as package
from sage_wbptree import LWBPTrees, Passports

SETS = [name for name in package.__all__ if name.endswith(("Trees", "Forests", "Permutations"))]


@pytest.mark.parametrize("name", [*SETS, "PassportPartitions", "OrderedPassportPartitions"])
def test_each_set_names_its_arguments(name):
    assert re.search(r"INPUT:\s+- ``passport`` --", getattr(package, name).__doc__)


@pytest.mark.parametrize(
    "make",
    [
        lambda: package.LWBPForests("1^2 | 2"),
        lambda: package.PassportPartitions("1^2 | 2"),
        lambda: package.TwiceMarkedForests("1^2 | 2"),
        lambda: package.CombingMap(package.PassportPermutations("1^2 | 2")),
        lambda: LWBPTrees("1^2 | 2", zero_edges=True),
        lambda: Passports(-1),
    ],
)
def test_an_error_of_a_constructor_stands_alone(make):
    with pytest.raises(ValueError, match=r"full passport|negative") as caught:
        make()
    assert caught.value.__context__ is None


SIGNATURES = {
    **dict.fromkeys([*SETS, "PassportPartitions", "kochetkov_number"], ("passport", "2 1 | 3")),
    "Differentials": ("residues", [1, -1]),
    "Passports": ("n", 3),
    "FoldingMap": ("domain", package.RootedLWBPTrees("2 1 | 3")),
    "atlas_orbits": ("passport", "2 1 | 3"),
    "trees_with_monodromy": ("group", "3T1"),
}


@pytest.mark.parametrize("name", SIGNATURES)
def test_the_prompt_shows_a_signature_that_works(name):
    from sage.misc.sageinspect import sage_getargspec

    make, (argument, value) = getattr(package, name), SIGNATURES[name]
    shown = sage_getargspec(make)
    assert shown.args[0] == argument and make(**{argument: value}) == make(value)
    assert "faces" not in shown.args and not (shown.kwonlyargs and shown.varkw)


def public_callables():
    """Each public function and method of ours, and each class with the function that builds it."""
    found = {}
    for name in [*package.__all__, "Label"]:
        thing = getattr(package, name)
        if inspect.isfunction(thing):
            found[name] = thing, thing, 0
        elif inspect.isclass(thing) and not issubclass(thing, Exception):
            make = vars(thing).get("__classcall_private__") or getattr(thing, "__classcall__", None)
            found[name] = thing, make or thing.__init__, 1
    things = samples.everything() | samples.differentials() | samples.additions()
    for thing in [*things.values(), *samples.combinatorics().values()]:
        for name in dir(type(thing)):
            function = getattr(type(thing), name, None)
            is_ours = str(getattr(function, "__module__", "")).startswith("sage_wbptree")
            if name[0] != "_" and is_ours and inspect.isroutine(function):
                found[function.__qualname__] = function, function, 0
    return found


def test_the_help_on_each_public_name_shows_its_arguments_and_examples():
    from sage.misc.sageinspect import sage_getargspec, sage_getdoc

    callables, wrong = public_callables(), {}
    assert {"Passport", "LWBPTree.cut", "sweep"} <= callables.keys()
    for name, (thing, function, skipped) in callables.items():
        true = inspect.getfullargspec(inspect.unwrap(function))
        shown = sage_getargspec(thing)
        wanted = (
            true.args[skipped:],
            true.varargs,
            true.defaults,
            true.kwonlyargs,
            true.kwonlydefaults,
        )
        if (
            shown.args,
            shown.varargs,
            shown.defaults,
            shown.kwonlyargs,
            shown.kwonlydefaults,
        ) != wanted:
            wrong[name] = shown
    assert wrong == {}
    assert all("sage:" in sage_getdoc(getattr(package, name)) for name in package.__all__)


def test_an_element_is_no_function():
    for element in package.Passport("1 | 1"), package.LWBPTree("()"):
        with pytest.raises(TypeError, match="not a function"):
            element(1)
        with pytest.raises(TypeError, match="function"):
            package.sweep(element, ["1 | 1"])

"""The programs that a session runs through pexpect neither break a sweep nor suffer from one."""

import multiprocessing
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from importlib import import_module

import pytest
from doctest_environment import QQ
from marks import long

from sage_wbptree import Differentials, Passport, sweep, wbptree_options

EDGES = [Passport([n], [n]) for n in range(2, 8)]


def interface(name):
    return getattr(import_module(f"sage.interfaces.{name}"), name)


@pytest.fixture(params=["local", "pool of forks"])
def executor(request):
    with wbptree_options(threads=2), ExitStack() as stack:
        pool = stack.enter_context(ProcessPoolExecutor(2, multiprocessing.get_context("fork")))
        yield None if request.param == "local" else pool


@pytest.mark.parametrize("name", ["singular", "gp", *long("gap")])
def test_a_started_interface(name, executor):
    def square(P):
        program = getattr(import_module(f"sage.interfaces.{name}"), name)
        return int(program(int(P.gcd())) ** 2), program.pid()

    kept, pid = interface(name)(12), interface(name).pid()
    try:
        squares, pids = zip(*(value for _, value in sweep(square, EDGES, executor, chunk_size=1)))
        assert squares == (4, 9, 16, 25, 36, 49) and pid not in pids
        assert int(kept + 1) == 13 and interface(name).pid() == pid
    finally:
        interface(name).quit()


def test_a_much_used_gp():
    gp = interface("gp")
    try:
        kept = [gp(k) for k in range(2100)]
        assert [value for _, value in sweep(lambda P: int(gp(7)), EDGES)] == [7] * 6
        assert int(kept[-1]) == 2099
    finally:
        gp.quit()


def test_families_in_two_letters(executor, size):
    def series(P):
        p, q = QQ["p,q"].gens()
        return str(Differentials([p, q, P.gcd(), -p - q - P.gcd()]).vertex_polynomials())

    interface("singular")(1)
    try:
        series(Passport([1], [1]))
        edges = EDGES[: size(2, None)]
        assert list(sweep(series, edges, executor)) == [(P, series(P)) for P in edges]
    finally:
        interface("singular").quit()


def test_a_family_starts_no_program():
    code = """
from sage_wbptree.all import QQ, Differentials
from sage.interfaces.singular import singular
p, q = QQ["p,q"].gens()
(factors,) = Differentials([p, q, 1, -p - q - 1]).vertex_polynomials()
assert not singular.is_running()
field = factors[p].base_ring()
assert field.modulus().factor()[0][0].degree() == 2 and singular.is_running()
assert field is field.polynomial_ring().quotient(field.modulus(), "x")
"""
    subprocess.run([sys.executable, "-c", code], check=True)

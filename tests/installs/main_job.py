"""The main job, with this package as the very first import."""

from sage_wbptree import (  # isort: skip
    CombingMap,
    LWBPTree,
    LWBPTrees,
    Passport,
    PositiveTreePermutations,
    atlas_orbits,
    kochetkov_number,
    sweep,
)

import pickle
import subprocess
import sys

P = Passport("3 1_1 1_2 | 4 1")
trees = LWBPTrees(P)
assert trees.cardinality() == len(list(trees)) == 2 and trees.random_element() in trees
assert kochetkov_number(range(1, 11), range(1, 11)) == 922925494698389
assert LWBPTrees([3] * 10, [2] * 15).cardinality() == 4
assert [row.size for row in atlas_orbits("3 2^2 | 4 2 1", group="7T6")] == [3, 1]
assert LWBPTrees(100).random_element() in LWBPTrees(100)
comb = CombingMap(PositiveTreePermutations(P))
assert [(~comb)(comb(p)) for p in comb.domain()] == list(comb.domain())
T = trees[1]
assert pickle.loads(pickle.dumps(T)) == LWBPTree.from_json(T.to_json()) == T
assert "tikzpicture" in T._latex_() and "[3]" in str(T._ascii_art_())
assert [mirror for _, mirror in sweep(lambda T: T.mirror(), P)] == list(trees)[::-1]
subprocess.run([sys.executable, "-c", "from sage_wbptree.all import *; Partition"], check=True)
command = [sys.executable, "-m", "sage_wbptree", "3 1_1 1_2 | 4 1"]
assert "trees: 2" in subprocess.check_output(command, text=True)

timer = """
import importlib.util, time
modular = importlib.util.find_spec("sage.all__sagemath_combinat")
importlib.import_module("sage.all__sagemath_combinat" if modular else "sage.all")
start = time.perf_counter()
import sage_wbptree
print(time.perf_counter() - start)
"""
times = [float(subprocess.check_output([sys.executable, "-c", timer])) for _ in range(3)]
print(f"the import adds {min(times):.3f} s to Sage's own")

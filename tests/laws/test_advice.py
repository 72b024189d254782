"""The advice in each error of the readers is followed, and works."""

import doctest_environment
import pytest
from doctest_environment import preparse

SETUP = """
x, m = polygen(QQ), polygen(QQ, "m")
B, pair = LWBPTree.from_belyi_map, LWBPTree.from_davenport_zannier_pair
T = LWBPTrees("4 2 1 | 3 2^2").galois_orbits()[1][0]
P, Q = T.davenport_zannier_pair()
R = T.rooted(*T.edges()[0][:2])
edge, path, fork = LWBPTree("()"), LWBPTree("(())"), LWBPTree("()()")
heavy = LWBPTrees("4 | 2^2").first()
zero = LWBPTrees("2 1 | 2 1", zero_edges=True).last()
root = LWBPTrees([AA(2).sqrt(), -AA(2).sqrt()]).first()
star = Graph({0: [1, 2, 3]})
embedded = star.copy()
embedded.set_embedding({0: [1, 2, 3], 1: [0], 2: [0], 3: [0]})
c = NumberField(x^3 - 2, "c").gen()
p = x^3 - 2
d = NumberField(p, 'a', embedding=p.roots(QQbar, False)[0]).gen()
M = matrix([[1, 2], [2, 1]])
K = FunctionField(QQ, "x")
y = K.extension(polygen(K)^2 - K.gen()^3 - 1, "y").gen()
"""
# The call, words of its advice, and a true statement that follows the advice.
CASES = """
LWBPTree({4: [-21, -22], -21: [4], -22: [4]}) # put it in quotes # LWBPTree("{4: [-2_1, -2_2], -2_1: [4], -2_2: [4]}") == heavy
LWBPTree({4: [-21, -22], -21: [4], -22: [4]}) # weights=1 # LWBPTree({4: [-21, -22], -21: [4], -22: [4]}, weights=1) == fork
LWBPTree({11: [-13], 1_1: [-13], 1_2: [-13], -13: [11, 1_1, 1_2]}) # put it in quotes # LWBPTree("{11: [-13], 1_1: [-13], 1_2: [-13], -13: [11, 1_1, 1_2]}").degree(-13) == 3
heavy.parent()({4: [-2_1, -2_2], -2_1: [4], -2_2: [4]}) # put it in quotes # heavy.parent()({4: ["-2_1", "-2_2"], "-2_1": [4], "-2_2": [4]}) == heavy
LWBPTree({2: [-2], -2: [2]}) # weights="vertices" # LWBPTree({2: [-2], -2: [2]}, weights="vertices").edges()[0][2] == 2
LWBPTree({2: [-2], -2: [2]}) # weights=1 # LWBPTree({2: [-2], -2: [2]}, weights=1) == edge
LWBPTree(repr(zero)) # zero_edges=True # LWBPTrees(zero.passport(), zero_edges=True)(repr(zero)) == zero
LWBPTree(repr(root)) # LWBPTrees(passport) # LWBPTrees(root.passport())(repr(root)) == root
LWBPTree(T.to_json()) # LWBPTree.from_json # LWBPTree.from_json(T.to_json()) == T
Passport(T.passport().to_json()) # Passport.from_json # Passport.from_json(T.passport().to_json()) == T.passport()
LWBPTree(repr(R)) # TwiceMarkedTrees(passport) # TwiceMarkedTrees(T.passport().full())(repr(R)).tree() == T.full()
T.parent()(R) # call .tree() # T.parent()(R.tree()) == T
R.parent()(T) # two marks # R.parent()(T, *R.marks()) == R
LWBPTree(str(latex(T))) # repr # LWBPTree(repr(T)) == T
R.fold().parent()(str(latex(R.fold()))) # repr # R.fold().parent()(repr(R.fold())) == R.fold()
LWBPTree(repr(T.to_constellation())) # C.g() # LWBPTree(str(T.to_constellation().g())) == T
LWBPTree(repr(R.to_ordered_tree())) # an ordered tree itself # LWBPTree(R.to_ordered_tree()) == T
LWBPTree("[1, 1, 0, 0]") # without quotes # LWBPTree([1, 1, 0, 0]) == path
LWBPTree(str(T.belyi_map())) # from_belyi_map # B(str(T.belyi_map())) == T
LWBPTree(str((P, Q))) # from_davenport_zannier_pair # pair(str(P), str(Q)) == T
LWBPTree(P, Q) # a pair in a list # LWBPTree([P, Q]) == T
LWBPTree(T.passport(), T.to_dict()) # LWBPTrees(passport)(neighbors) # LWBPTrees(T.passport())(T.to_dict()) == T
B(P/Q) # from_davenport_zannier_pair(P, Q) # pair(P, Q) == T
B(P/Q) # with Q as black, it fits with faces=1 # B(P/Q, faces=1) == T.swap_colors()
pair(P/(P - Q), 1 + x) # from_belyi_map # B(P/(P - Q)) == T
pair(RR["x"](P), Q) # tolerance=1e-6 # B(RR["x"](P)/(RR["x"](P) - Q), tolerance=1e-6) == T
B(RR["x"](x^2)) # tolerance=1e-6 # B(RR["x"](x^2), tolerance=1e-6) == fork
B("0.333333*x^3-x^2+x") # as a fraction # B("333333/1000000*x^3-x^2+x").passport() == Passport("2 1 | 2 1")
B(r"\\sqrt[3]{-2} x^2") # write a power # B("(-2)^(1/3) x^2") == fork
B("1/2x^2") # use * or brackets # B("1/2*x^2") == B("(1/2)x^2") == fork
B(c*x^2) # NumberField(p, 'a', embedding=p.roots(QQbar, False)[0]) # B(d*x^2) == fork
B(pari(c)*pari(x)^2) # NumberField(p, 'a', embedding=p.roots(QQbar, False)[0]) # B(d*x^2) == fork
B(y) # rational function field # B(K.gen()^2) == fork
B([0, 0, 1]) # give a polynomial # B(QQ["x"]([0, 0, 1])) == fork
B(x^3 + (2^200 + 1)*x) # move them to 0 and 1 # B(3*x^2 - 2*x^3).passport() == Passport("2 1 | 2 1")
PassportPermutations("1^2 | 1^2")[0].comb() # call .full() # PassportPermutations("1^2 | 1^2")[0].full().comb().n_vertices() == 4
CombingMap(PositivePermutations(T.passport())) # call .full() # CombingMap(PositivePermutations(T.passport().full()))(R.fold()).is_tree()
T.sign() # call .full() # T.full().sign() in (1, -1)
T.shabat_polynomial() # call belyi_map # LWBPTree(T.belyi_map()) == T
T.neighbors(-2) # say which of -2_1, -2_2 # len(T.neighbors("-2_1")) > 0
Passport((x - 1)^3) # LWBPTree.from_belyi_map(f) # B((x - 1)^3).passport() == Passport("3 | 1^3")
Differentials((x - 1)*(x^2 + 1)) # [1/P.derivative()(r) for r in P.roots(QQbar, False)] # Differentials([1/(3*r^2 - 2*r + 1) for r in ((x - 1)*(x^2 + 1)).roots(QQbar, False)]).cardinality() == 1
Passport(QQ[["x"]]([1, -1])) # list(...) # Passport(list(QQ[["x"]]([1, -1]))) == edge.passport()
Passport(1 - c) # list(...) # Passport(list(1 + c - 2*c^2)) == Passport("1^2 | 2")
Passport(SetPartition([[1, 2]])) # LWBPTree(...).passport() # LWBPTree(SetPartition([[1, 2]])).passport() == fork.passport()
Passport(repr(T)) # LWBPTree(text).passport() # LWBPTree(repr(T)).passport() == T.passport()
Passport(gap([1, 2]), [3]) # .sage() # Passport(gap([1, 2]).sage(), [3]) == Passport("2 1 | 3")
Passport([gap(1), gap(2)], [3]) # .sage() # Passport([gap(1).sage(), 2], [3]) == Passport("2 1 | 3")
Differentials(gap([1, -1])) # .sage() # Differentials(gap([1, -1]).sage()).cardinality() == 1
LWBPTree(gap("[(1,2), ()]")) # libgap # LWBPTree(libgap.eval("[(1,2), ()]")) == fork
LWBPTree.from_constellation(gap("[(1,2), ()]")) # libgap # LWBPTree.from_constellation(libgap.eval("[(1,2), ()]")) == fork
LWBPTree.from_constellation([gap("(1,2)"), "()"]) # libgap # LWBPTree.from_constellation([libgap.eval("(1,2)"), "()"]) == fork
B(gp("x^2")) # pari # B(pari("x^2")) == fork
Passport(M) # rows() # Passport(M.rows()) == Passport("2 1 | 2 1")
Passport(M, [6]) # list() # Passport(M.list(), [6]) == Passport("2^2 1^2 | 6")
Passport(pari(M)) # .sage().rows() # Passport(pari(M).sage().rows()) == Passport("2 1 | 2 1")
LWBPTrees(SR(2)) # ZZ(...) # LWBPTrees(ZZ(SR(2))).cardinality() == 3
next(iter(Passports())) # Passports(5) # next(iter(Passports(5))) == Passport("5 | 5")
LWBPTrees(5, edges=SR(3)) # the Expression 3; convert it with ZZ(...) # LWBPTrees(5, edges=ZZ(SR(3))) is LWBPTrees(5, edges=3)
Passports(5, edges=GF(5)(3)) # ZZ(...) # Passports(5, edges=ZZ(GF(5)(3))) is Passports(5, edges=3)
Passports()[0] # Passports(5) # Passports(5)[0] == Passport("5 | 5")
Passport(T) # passport() # Passport(T.passport()) == Passport(T.parent().passport())
Passport((2 -1^2)) # goes in quotes # Passport("(2 -1^2)") == fork.passport()
Passport([2], [-2]) # give positive weights, or one list # Passport([2], [2]) == Passport([2, -2])
Passport("2 2") # split the colors, or give white weights a minus # Passport("2 | 2") == Passport("2 -2")
Passport("5.1.1_4.2.1_3.2.2") # faces=0 # Passport("5.1.1_4.2.1_3.2.2", faces=0) == T.passport()
Passport("2^2 | 2^2 | 2^2") # Constellations([black, white, faces]) # Constellations([[2, 2], [2, 2], [2, 2]]).cardinality() > 0
Passport("2^(1/3) | 2^(1/3)") # put a power in brackets # Passport("(2^(1/3)) -(2^(1/3))").n_vertices() == 2
Passport("pi + 1 | pi 1") # put a sum in brackets # Passport("(pi + 1) | pi 1").n_vertices() == 3
Passport("[pi, 1, -pi - 1]") # put a sum in brackets # Passport("[pi, 1, -(pi + 1)]").n_vertices() == 3
Passport("3 1-4") # use a space # Passport("3 1 -4").n_vertices() == 3
Passport("7T6-5.1.1_4.2.1_3.2.2") # trees_with_monodromy # T in trees_with_monodromy("7T6-5.1.1_4.2.1_3.2.2")
trees_with_monodromy("7T6-5.1.1_4.2.1_3.2.2-a") # leave it out # T in trees_with_monodromy("7T6-5.1.1_4.2.1_3.2.2")
trees_with_monodromy([]) # '7T5' # len(trees_with_monodromy("7T5")) > 0
Passport([I, -I]) # Differentials # Differentials([I, -I]).cardinality() == 1
T.passport().subpassport("2 -2") # as a list # T.passport().full().subpassport([2, "-2_1"]).n_vertices() == 2
Differentials("m 1 (-m-1)") # Differentials([m, 1, -m - 1]) # Differentials([m, 1, -m - 1]).cardinality() == 1
Differentials("1.414213562373095?*I -1.414213562373095?*I") # exact residues in a list # Differentials([sqrt(-2), -sqrt(-2)]).cardinality() == 1
Differentials("1/I I") # give others in a list # Differentials([1/I, I]).cardinality() == 1
Differentials([0.5 + I, -0.5 - I]) # as in 1/2 + I # Differentials([1/2 + I, -1/2 - I]).cardinality() == 1
Differentials([c, -c]) # embedding= # Differentials([d, -d]).cardinality() == 1
Differentials([m, 1, -m - 1]).first() # give the letters values # Differentials([2, 1, -3]).first().tree().degree(-3) == 2
Differentials([I, -I])("Differential {I: [-I], -I: [I]}") # positions of the neighbors # Differentials([I, -I])([[1], [0]]) == Differentials([I, -I])(edge)
LWBPTree((())) # put it in quotes # LWBPTree("(())") == path
LWBPTree(((), ())) # call from_constellation, or give an OrderedTree # (LWBPTree.from_constellation(((), ())), LWBPTree(OrderedTree([[], []]))) == (edge, fork)
LWBPTree("[[]]") # round brackets, or give an OrderedTree # (LWBPTree("(())"), LWBPTree(OrderedTree([[]]))) == (path, edge)
LWBPTree([(), ((), ())]) # give an OrderedTree # len(LWBPTree(OrderedTree([[], [[], []]])).edges()) == 4
LWBPTree([(2, 1), (1, 2)]) # [(1, 2, 3)] for a cycle, and [1, 2, 3] for images # (LWBPTree([[(2, 1)], [(1, 2)]]).passport(), LWBPTree([[2, 1], [1, 2]])) == (Passport("2 | 2"), fork)
LWBPTree("white = (), black = (1,2)") # in the order black, white # LWBPTree("black = (1,2), white = ()") == fork
LWBPTree(T.monodromy_group()) # generator in a list # LWBPTree(list(T.monodromy_group().gens())) == T
LWBPTree({0: [1, 1]}) # use weights= # LWBPTree({0: [1]}, weights={(0, 1): 2}).passport() == Passport("2 | 2")
LWBPTree({0: [1]}, weights=[2]) # {(u, v): weight} # LWBPTree({0: [1]}, weights={(0, 1): 2}).passport() == Passport("2 | 2")
LWBPTree(graphs.PathGraph(3)) # black= # LWBPTree(graphs.PathGraph(3), black=1) == fork
LWBPTree.from_graph(graphs.PathGraph(3)) # black= # LWBPTree.from_graph(graphs.PathGraph(3), black=1).forget_labels() == fork
LWBPTree(star, black=0) # set_embedding # LWBPTree(embedded, black=0).degree(3) == 3
LWBPTree(Graph([(0, 1), (0, 1)], multiedges=True), black=0) # as edge labels # LWBPTree(Graph([(0, 1, 2)]), black=0).passport() == Passport("2 | 2")
LWBPTree.from_positions("1 | 1", [0, 1]) # {vertex: position} # LWBPTree.from_positions("1 | 1", {1: 0, -1: 1}) == edge
"""


@pytest.fixture(scope="module")
def names():
    found = dict(vars(doctest_environment))
    exec(preparse(SETUP), found)
    return found


@pytest.mark.parametrize("case", CASES.strip().splitlines(), ids=lambda case: case[:60])
def test_advice(case, names):
    call, advice, followed = case.split(" # ")
    with pytest.raises((ValueError, TypeError)) as refusal:
        eval(preparse(call), names)
    assert advice in str(refusal.value)
    assert eval(preparse(followed), names) is True

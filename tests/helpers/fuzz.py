"""Feed damaged input to the readers of text and files: ``python tests/helpers/fuzz.py COUNT SEED``.

Each input must give a result or a ValueError, within seconds and under a cap on memory.
"""

import json
import random
import resource
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import psutil

from sage_wbptree import (
    Differentials,
    LWBPTree,
    LWBPTrees,
    Passport,
    atlas_orbits,
    read_sweep,
    wbptree_options,
)

from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm  # isort: skip

SECONDS = 10
EXTRA_BYTES = 2**30
STORED = Path(__file__).parents[1] / "stored"
NO_DOCUMENTS = "printed-1", "draws-1"
TEXTS = [
    "3 1_1 1_2 | 4 1",
    r"\left(3\ 1^{2}\ \overline{4}\ \overline{1}\right)",
    "[[3, 1, 1], [4, 1]]",
    "(a:1/2^2 'b c':-1)",
    "4.2.1_3.2.2_5.1.1",
    "2^2.1^3 | 4.2.1",
    r"$\Xi = (2^21^3 \mid \frac82 3)$.",
    "4 2 1 | 3 2^2 | 5 1^2",
    "2³ 1₁ | 0.5e1 2",
    "3,1\n2^(1+1)",
    r"\left(\begin{array}{cc} 3 & 1 \\ 2^{2\cdot 1} \end{array}\right)",
    "sqrt(2) pi (2^(1/3)) | pi+sqrt(2) (2^(1/3))",
    "log(6) exp(2) | log(2) log(3) (e^2)",
]
TREES = [
    "[ (1,2,3)(4,5), ( 3, 4) ]",
    "(1 2 3) (4 5)\n(3 4)",
    "[[2,1,3],[3,1,2],[1,3,2]]",
    "(123)(45), (34)",
    "(()(()))()",
    "[[], [[]]]",
    "{{}, {{}, {}}}",
    "a := (1,2,3);; b := (3,4);;",
    "[Sym(4) | (1,2,3), Id(Sym(4))!(3,4)]",
    "{Cycles[{{1, 2, 3}}], Cycles[{{3, 4}}]}",
    "{3: [-4, -1], 1_1: [-4], 1_2: [-4], -4: [3, 1_1, 1_2], -1: [3]}",
    "{a: [b, c], b: [a, d]}",
]
RESIDUES = ["(2+I) 1 I (-2-I) -1 -I", "I^2 -2*I", "(pi+sqrt(2)*I) -pi -sqrt(2)*I"]
PAIR = "(x^2 + 2)^3", "(x^3 + 3x)^2"
MAPS = [
    "16x³(2 − 3x)",
    "(-1/3*x^3 + x^2)/(x - 1/3)",
    r"\frac{(t^2+1)^{2}}{4t^2}",
    "f := z -> 4*z^3 - 3*z:",
    "x^3*(x^2-2*x+(34+6*sqrt(21))/7)^2",
    r"\[ P_{4}(λ) = \frac12 (λ - I)^3 (λ + \sqrt[3]{2}), \]",
    "%1 = $.1^3 + 2^2 3^3 $.1^2",
    "0.333333*x^3-x^2+x",
    "x^3*(x^2-2*x+8.78506488139)^2",
    "(x^3 - 3.000001*x^2)/(0.999999 - 3*x)",
]
PIECES = [
    *"()[]{}|^_-+*/.,:;'\"\\ 019eI$=\n\0²₁−٣π√\ud800",
    *[
        "sqrt(",
        "log(",
        "exp(",
        "sin(",
        "tan(pi/2)",
        "pi",
        "1/0",
        "^-1",
        "^(1/999)",
        "^999",
        "1e999",
    ],
    *["9" * 30, "9" * 5000, "(" * 40, "exp(" * 5, "^9^9^9", r"\frac{", r"\overline{", "__import__"],
]
VALUES = [
    None,
    True,
    -1,
    0,
    1,
    2,
    10**6,
    10**30,
    1.5,
    float("nan"),
    float("inf"),
    "",
    "0",
    "-1",
    "x",
    [],
    {},
]


def damaged_text(text, generator):
    for _ in range(generator.randint(1, 3)):
        start = generator.randrange(len(text) + 1)
        end = start + generator.choice([0, 0, 1, 1, 4])
        piece = generator.choice([*PIECES, "", text[start:end] * generator.choice([2, 500])])
        text = text[:start] + piece + text[end:]
    return text


def damaged_data(data, generator):
    places, pending = [], [data]
    while pending:
        node = pending.pop()
        for key in node if isinstance(node, dict) else range(len(node)):
            places.append((node, key))
            pending += [node[key]] if isinstance(node[key], (dict, list)) else []
    node, key = generator.choice(places)
    other, place = generator.choice(places)
    move = generator.randrange(5)
    if move == 0:
        del node[key]
    elif move == 1:
        node[key] = json.loads(json.dumps(other[place]))
    elif move == 2 and isinstance(node[key], str):
        node[key] = damaged_text(node[key], generator)
    elif move == 3 and isinstance(node[key], list):
        node[key] = node[key] * generator.choice([2, 40])
    else:
        node[key] = generator.choice(VALUES)
    return data


def damaged_json(text, generator):
    if generator.random() < 0.2:
        return damaged_text(text, generator)
    return json.dumps(damaged_data(json.loads(text), generator))


def read_sweep_text(text):
    with tempfile.NamedTemporaryFile() as file:
        file.write(text.encode("utf-8", "surrogatepass"))
        file.flush()
        return list(read_sweep(file.name))


def inputs(generator):
    documents = [
        path.read_text() for path in sorted(STORED.glob("*.json")) if path.stem not in NO_DOCUMENTS
    ]
    files = [(STORED / f"sweep-1{x}.jsonl").read_text().splitlines() for x in ("", "-rings")]
    trees = LWBPTrees(TEXTS[0])
    while True:
        yield Passport, damaged_text(generator.choice(TEXTS), generator)
        left, right = generator.choice(TEXTS[-2:]).split("|")
        yield Passport, "{0} | {0}".format(damaged_text(generator.choice([left, right]), generator))
        yield trees, damaged_text(repr(trees[0]), generator)
        yield LWBPTree, damaged_text(generator.choice(TREES), generator)
        yield LWBPTree.from_belyi_map, damaged_text(generator.choice(MAPS), generator)
        yield Differentials, damaged_text(generator.choice(RESIDUES), generator)
        yield (
            partial(LWBPTree.from_davenport_zannier_pair, PAIR[0]),
            damaged_text(PAIR[1], generator),
        )
        rounded = partial(LWBPTree.from_belyi_map, tolerance=1e-5, faces=generator.randrange(3))
        yield rounded, damaged_text(generator.choice(MAPS), generator)
        text = generator.choice(documents)
        reader = LWBPTree if "sage_wbptree tree" in text else Passport
        yield reader.from_json, damaged_json(text, generator)
        yield lambda text: atlas_orbits(field=text, weight=7), damaged_text("x^3 - 4", generator)
        lines = generator.choice(files)
        i = generator.randrange(len(lines))
        yield read_sweep_text, "\n".join([*lines[:i], damaged_json(lines[i], generator), ""])


def main(count, seed):
    Passport(TEXTS[-2]), LWBPTree.from_belyi_map(MAPS[0])
    cap = psutil.Process().memory_info().vms + EXTRA_BYTES
    resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
    wbptree_options.max_seconds = SECONDS / 4
    faults = accepted = 0
    for _, (reader, text) in zip(range(count), inputs(random.Random(seed))):
        start = time.process_time()
        try:
            # The limit is in processor time, which a busy machine does not stretch.
            alarm(10 * SECONDS)
            repr(reader(text))
            accepted += 1
        except ValueError:
            pass
        except (Exception, AlarmInterrupt) as error:
            faults += 1
            print(f"{error!r:.200} on {text!a:.700}", flush=True)
        finally:
            cancel_alarm()
        if (seconds := time.process_time() - start) > SECONDS:
            faults += 1
            print(f"{seconds:.0f} s on {text!a:.700}", flush=True)
    print(f"{count} inputs, {accepted} accepted, {faults} faults")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]), int(sys.argv[2])))

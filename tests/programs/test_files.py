import contextlib
import gzip
import itertools
import math
import random

import pytest

from benchmarks.programs import FOLDER
from engine.errors import InputError
from engine.formats.dimacs import write_wcnf
from engine.formats.linear import write_lp
from engine.formats.load import load_network, read_network
from engine.formats.text import Source
from tests.programs.oracle import random_clauses, random_program

MPS = """* Maximise 5 + x + 3 y - 2 z, with 1 <= 2 x + 2 y <= 3 and y = z.
NAME          small
OBJSENSE MAXIMIZE
ROWS
 N  obj
 L  cap
 E  same
COLUMNS
    M1  'MARKER'  'INTORG'
    x   obj  1    cap  2
    y   obj  3.0  cap  2e0
    y   same 1
    z   obj  -2   same -1
    M2  'MARKER'  'INTEND'
RHS
    rhs cap  3    obj  -5
RANGES
    rng cap  2
BOUNDS
 UP b x 1
 BV b y
 UP b z 1
ENDATA
"""
LP = """\\ The same program.
Maximize
 obj: x + 3 y - 2 z + 5
Subject To
 cap: 2 x + 2 y <= 3
 low: 2 x + 2 y >= 1
 same: y - z = 0
Binary
 x y z
End
"""
CNF = "c small\np cnf 2 4\n1 2 0\n-1 0 -2\n0\n1 -1 0\n"
WCNF = "c small\np wcnf 2 3 10\n10 1 2 0\n3 -1 0\n4 -2 -2 0\n"
HEADLESS = "c small\nh 1 2 0\n3 -1 0\n4 -2 0\n"
NO = -math.inf
FILES = {
    "a.mps": (MPS, [NO, NO, NO, 6, 6, NO, NO, NO]),
    "a.lp": (LP, [NO, NO, NO, 6, 6, NO, NO, NO]),
    "a.cnf": (CNF, [1, 1, 1, 2]),
    "a.wcnf": (WCNF, [math.inf, 4, 3, 7]),
    "b.wcnf": (HEADLESS, [math.inf, 4, 3, 7]),
}


def read(name, data):
    return read_network(Source(name, data.encode() if isinstance(data, str) else data))


def objectives(network):
    every = itertools.product((0, 1), repeat=len(network.domains))
    return [network.objective(network.cost(assignment)) for assignment in every]


@pytest.mark.parametrize("name", FILES)
def test_everyday_variants_of_a_file_mean_the_same(name):
    text, expected = FILES[name]
    variants = [
        *(text.encode(encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16")),
        text.replace("small", "café").encode("cp1252"),
        *(text.replace("\n", ending) for ending in ("\r\n", "\r", "\n\n", " \n")),
        *(text.replace(" ", "\t"), text.lower(), text.upper(), text.rstrip()),
        "# exported\n" + text,
        gzip.compress(text.encode()),
    ]
    for variant, called in itertools.product(variants, (name.upper(), "plain.txt")):
        assert objectives(read(called, variant)) == expected, (called, variant)


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("a.mps", "UP b x 1", "UP b x 7", "line 10: column 'x' is a general integer, from 0 to 7"),
        ("a.mps", "y   same 1", "y   other 1", 'line 12: row name "other"'),
        ("a.mps", "3.0", "three", "line 11: .*three"),
        ("a.mps", "2e0", "nan", "line 11: "),
        ("a.mps", "ENDATA", "", "line 22: the file ends too soon"),
        ("a.lp", " x y z", " x y", "line 3: column 'z' is continuous"),
        ("a.lp", "<= 3", "<= many", "line 5: expected a number"),
        ("a.lp", "y <= 3", "y + 1 <= 3", "line 5: a constant on the left"),
        ("a.lp", "+ 5", "+ [ x * y ] / 2", "quadratic"),
        ("a.lp", "End", "", "line 9: expected 'end'"),
        ("a.cnf", "2 4", "2 5", "line 2: the p line promises 5 clauses, but the file has 4"),
        ("a.cnf", "2 4", "1000000000 4", "line 2: .* over the limit"),
        ("a.cnf", "1 2 0", "1 3 0", "line 3: the literal '3' is out of range"),
        ("a.cnf", "1 -1 0", "1 -1", "line 6: .* no closing 0"),
        ("a.wcnf", "3 -1", "-3 -1", "line 4: expected a weight"),
        ("b.wcnf", "3 -1", "nan -1", "line 3: expected a weight"),
    ],
)
def test_a_bad_file_is_refused_with_its_line_and_cause(name, old, new, message):
    with pytest.raises(InputError, match=message):
        read(name, FILES[name][0].replace(old, new))


def test_bounds_may_fix_a_column():
    fixed = read("a.mps", MPS.replace("UP b x 1", "FX b x 1"))
    assert objectives(fixed) == [NO, NO, NO, NO, 6, NO, NO, NO]


@pytest.mark.parametrize("name", FILES)
def test_a_damaged_file_gives_a_model_or_a_message(name):
    draw, read_whole = random.Random(name), 0
    for _ in range(150):
        words = FILES[name][0].split(" ")
        words[draw.randrange(len(words))] = draw.choice(
            ["", "0", "-1", "1e400", "nan", "inf", "x", "\n", "é", "9" * 30, draw.choice(words)]
        )
        with contextlib.suppress(InputError):
            assert not any(map(math.isnan, objectives(read(name, " ".join(words)))))
            read_whole += 1
    assert 0 < read_whole < 150


def test_what_is_written_reads_back_the_same():
    for seed in range(4):
        program, clauses = random_program(seed, 7), random_clauses(3 * seed, 6)
        assert objectives(read("a.lp", write_lp(program))) == pytest.approx(objectives(program))
        assert objectives(read("a.wcnf", write_wcnf(clauses))) == objectives(clauses)


@pytest.mark.skipif(not FOLDER.is_dir(), reason="../shared is absent")
def test_flugpl_is_refused_by_the_name_of_a_column():
    with pytest.raises(InputError, match=r"column 'STM1' is continuous"):
        load_network(FOLDER / "flugpl.mps.gz")

"""Seconds and peak memory of each refusal of an oversized file, through the command line."""

import argparse
import gzip
import lzma
import os
import re
import subprocess
import sys
import tempfile
import time
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

from benchmarks.harness import hardware, markdown_table

TARGET_SECONDS = 5
TARGET_MB = 1000
BILLION = 10**9
BODY_MB = 190  # just within the limit on a file, so that another limit has to refuse it

REFUSAL = re.compile(r"\blimit\b|from 1 to 100,000")

_BLOCK = 10**6
_WIDE = f"{'2 ' * 40}\n"
_SCOPE = f"40 {' '.join(map(str, range(40)))}"
_TIMETABLE = "Name: a\nCourses: {}\nRooms: 1\nDays: 1\nPeriods_per_day: 1\nCurricula: 0\n"
_PLAN = {"var.txt": "1 0\n2 0\n", "dom.txt": "0 1 10\n", "cst.txt": "a1 = 1\n"}


class Case(NamedTuple):
    """`write` is given the path and how many megabytes to put after the part that is refused."""

    title: str
    name: str
    write: Callable[[Path, int], object]
    command: str = "solve {}"


def _block(line: str) -> bytes:
    return line.encode() * (_BLOCK // len(line))


def _packed(head: str, line: str = "0 1\n") -> Callable[[Path, int], object]:
    """Joined gzip streams unpack as one, so a megabyte is packed once and repeated."""
    return lambda path, mb: path.write_bytes(
        gzip.compress(head.encode()) + gzip.compress(_block(line)) * mb
    )


def _alone(head: str) -> Callable[[Path, int], object]:
    return lambda path, _: _packed(head)(path, 0)


def _numbered(head: str, line: str, count: int = 110_000) -> Callable[[Path, int], object]:
    return lambda path, mb: _packed(
        head + "".join(line.format(n) for n in range(count)), line.format(0)
    )(path, min(mb, BODY_MB - count * len(line) // _BLOCK))


def _gzip_bomb(path: Path, _: int) -> None:
    _packed("")(path, 4000)


def _xz_bomb(path: Path, _: int) -> None:
    path.write_bytes(lzma.compress(_block("0 1\n") * 10, preset=0) * 400)


def _xz_dictionary(path: Path, _: int) -> None:
    """The header is edited, because packing with such a dictionary would itself take gigabytes."""
    data = bytearray(lzma.compress(_block(" ") * 210, preset=0))
    end = 12 + 4 * data[12]
    data[data.index(b"\x21\x01", 13) + 2] = 40
    data[end : end + 4] = zlib.crc32(data[12:end]).to_bytes(4, "little")
    path.write_bytes(data)


def _zip_of(path: Path, members: dict[str, Iterable[bytes]]) -> None:
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, blocks in ({n: [text.encode()] for n, text in _PLAN.items()} | members).items():
            with archive.open(name, "w") as member:
                member.writelines(blocks)


def _zip_bomb(path: Path, mb: int) -> None:
    _zip_of(path, {"ctr.txt": [_block(" ")] * max(201, 5 * mb)})


def _zip_of_gzips(path: Path, _: int) -> None:
    packed = [gzip.compress(_block(" "))] * BODY_MB
    _zip_of(path, dict.fromkeys([*_PLAN, "ctr.txt"], packed))


def _long_plan(path: Path, mb: int) -> None:
    _zip_of(path, {"ctr.txt": [_block("1 2 C > 1\n")] * max(11, mb)})


def _sparse(path: Path, _: int) -> None:
    with path.open("wb") as file:
        file.truncate(201 * _BLOCK)


def _at_least(least: int, line: str) -> Callable[[Path, int], object]:
    return lambda path, mb: _packed("", line)(path, max(least, mb))


def _cases() -> Iterator[Case]:
    infer, reinforce = "epp infer {}", "reinforce {}"
    yield Case("201 MB, not packed", "a.uai", _sparse)
    yield Case("gzip of 4 GB", "a.uai.gz", _gzip_bomb)
    yield Case("xz of 4 GB", "a.wcsp.xz", _xz_bomb)
    yield Case("xz with a 4 GB dictionary", "a.mps.xz", _xz_dictionary)
    yield Case("zip of 950 MB", "a.zip", _zip_bomb)
    yield Case("zip of four gzips of 190 MB", "a.zip", _zip_of_gzips)
    for title, name, head in (
        ("UAI, 10⁹ variables", "a.uai", f"MARKOV\n{BILLION}\n"),
        ("UAI named .txt, 10⁹ variables", "a.txt", f"# big\nMARKOV\n{BILLION}\n"),
        ("UAI, 10⁹ values", "a.uai", f"MARKOV\n1\n{BILLION}\n"),
        ("UAI, 10⁹ tables", "a.uai", f"MARKOV\n1\n2\n{BILLION}\n"),
        ("UAI, 2⁴⁰ entries", "a.uai", f"MARKOV\n40\n{_WIDE}1\n{_SCOPE}\n"),
        ("Ergo, 10⁹ variables", "a.erg", f"{BILLION}\n"),
        ("WCSP, 10⁹ variables", "a.wcsp", f"a {BILLION} 2 1 9\n"),
        ("WCSP, 2⁴⁰ entries", "a.wcsp", f"a 40 2 1 9\n{_WIDE}{_SCOPE} 0 0\n"),
        ("WCSP, 10⁹ tuples", "a.wcsp", f"a 1 2 1 9\n2\n1 0 0 {BILLION}\n"),
        ("CNF, 10⁹ variables", "a.cnf", f"p cnf {BILLION} 1\n"),
        ("WCNF, 10⁹ clauses", "a.wcnf", f"p wcnf 2 {BILLION} 9\n"),
        ("WCNF without a header, variable 10⁹", "a.wcnf", f"h {BILLION} 0\n"),
        ("Timetable, 10⁹ courses", "a.ctt", _TIMETABLE.format(BILLION)),
    ):
        # Unpacking the bulk takes as long for every header, so one in each format has it.
        bulky = title.endswith(("variables", "courses"))
        yield Case(title, f"{name}.gz", _packed(head) if bulky else _alone(head))
    declared = "variable v{} {{ type discrete [ 1 ] {{ a }}; }}\n"
    yield Case("BIF, too many variables", "a.bif.gz", _numbered("", declared))
    yield Case("BIF, 2⁴⁰ entries", "a.bif.gz", _packed(_wide_bif(), " \n"))
    yield Case(
        "MPS, too many columns", "a.mps.gz", _numbered("ROWS\n N c\nCOLUMNS\n", " x{} c 1\n")
    )
    yield Case("LP, too many columns", "a.lp.gz", _numbered("minimize\n", " + x{}\n"))
    yield Case("CELAR, too many constraints", "a.zip", _long_plan)
    yield Case("Pairs, too many lines", "a.csv.gz", _at_least(21, "a,b\n"), infer)
    wide = ",".join(map(str, range(200))) + "\n"
    yield Case("Baskets, too many pairs", "a.csv.gz", _at_least(1, wide), infer)
    graph = _packed(f"p edge {BILLION} 1\n")
    yield Case("Graph, 10⁹ vertices", "a.col.gz", lambda path, _: graph(path, 9), reinforce)
    yield Case("Subsets, too large", "a.sets.gz", _at_least(11, "a b\n"), reinforce)
    yield Case(
        "Experiment, too large", "a.toml", _at_least(3, "[[run]]\n"), "experiment {} --out o"
    )


def _wide_bif() -> str:
    names = [f"v{n}" for n in range(40)]
    declared = "".join(f"variable {name} {{ type discrete [ 2 ] {{ a, b }}; }}\n" for name in names)
    return f"{declared}probability ( {', '.join(names)} ) {{ default 0.5 0.5; }}\n"


CASES = tuple(_cases())


def _write(number: int, path: Path) -> None:
    CASES[number].write(path, BODY_MB)


def measure(case: Case, folder: Path) -> tuple[bool, float, float]:
    """Whether a limit refused the file, the seconds, and the peak megabytes."""
    line = [sys.executable, "-m", "searchlens", *case.command.format(case.name).split()]
    started = time.perf_counter()
    with subprocess.Popen(line, cwd=folder, stderr=subprocess.PIPE, text=True) as process:
        said = process.stderr.read() if process.stderr else ""
        _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - started
    print(f"{case.title}: {said.strip()}", file=sys.stderr)
    refused = os.waitstatus_to_exitcode(status) == 2 and bool(REFUSAL.search(said))
    return refused, seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 10**6


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    rows, missed = [], False
    # A child's peak starts at its parent's, so the files are made in another process.
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(1) as writer:
        for number, case in enumerate(CASES):
            writer.submit(_write, number, path := Path(folder, case.name)).result()
            refused, seconds, mb = measure(case, Path(folder))
            met = refused and seconds <= TARGET_SECONDS and mb <= TARGET_MB
            missed |= not met
            size = f"{path.stat().st_size / 1000:,.0f}"
            rows.append([case.title, size, f"{seconds:.1f}", f"{mb:.0f}", "yes" if met else "NO"])
    target = f"Refused within {TARGET_SECONDS} s and {TARGET_MB:,} MB"
    print(markdown_table(["File", "kB on disk", "Seconds", "Peak MB", target], rows))
    print(
        f"\nToo many variables come with {BODY_MB} MB of text. Start-up is included. {hardware()}"
    )
    sys.exit(missed)


if __name__ == "__main__":
    main()

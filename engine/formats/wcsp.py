"""The .wcsp format: a header, the domains, and tables given as a default cost and exceptions."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.errors import InputError
from engine.formats import tables
from engine.formats.text import Source, Tokens, counted, quoted, whole_number
from engine.limits import MAX_TABLE_ENTRIES
from engine.model.network import EXACT_INTEGERS, CostNetwork, Costs, CostTable

OPENING = re.compile(r"\s*\S+([^\S\n]+\d[\d.eE+]*){4}[^\S\n]*\n")

_COST = "a cost (a whole number, 0 or more)"


class _Listing(NamedTuple):
    """Where a table's default cost stands in the body. The tuple count and the tuples follow."""

    start: int
    tuples: int
    arity: int


def read_wcsp(source: Source) -> CostNetwork:
    tokens = source.tokens()
    tokens.word("the problem's name")
    variables = tables.read_variable_count(tokens)
    tokens.integer("the largest domain size")
    count = tables.read_table_count(tokens)
    upper_bound = tokens.integer("the upper bound (a whole number, 0 or more)")
    domains = tables.read_domains(tokens, variables)
    body = _Body(tokens, domains, upper_bound)
    # Every scope is checked against the limits before any table is allocated.
    read = tuple(body.table(*found) for found in list(body.listings(count)))
    return CostNetwork(domains, read, "cost", source.stem, upper_bound=upper_bound)


class _Body:
    """All that follows the domains, parsed at once and then walked table by table."""

    def __init__(self, tokens: Tokens, domains: Sequence[int], upper_bound: int) -> None:
        self.tokens = tokens
        self.domains = domains
        self.first = tokens.position
        self.numbers = tokens.numbers()
        whole = np.isfinite(self.numbers) & (self.numbers == np.floor(self.numbers))
        self.sound = len(whole) if whole.all() else int(whole.argmin())
        self.costs = self._as_costs(upper_bound)
        self.at = 0
        self.built: dict[tuple[_Listing, tuple[int, ...]], Costs] = {}

    def _as_costs(self, upper_bound: int) -> Costs:
        """Each number as a cost: infinite at or above the upper bound, compared exactly."""
        rounded = float(upper_bound)
        costs = np.where(self.numbers >= rounded, math.inf, self.numbers)
        if upper_bound >= EXACT_INTEGERS:
            close = np.flatnonzero(self.numbers == rounded)
            words = self.tokens.words_at((close + self.first).tolist())
            for index, word in zip(close, words, strict=True):
                if (whole_number(word) or 0) < upper_bound:
                    costs[index] = math.nextafter(rounded, 0)
        return costs

    def listings(self, count: int) -> Iterator[tuple[tables.Scope, _Listing]]:
        shared: list[_Listing] = []
        entries = 0
        for table in range(count):
            arity = self._integer("the arity", table)
            scope = self._scope(abs(arity), table)
            entries += math.prod([self.domains[variable] for variable in scope])
            listing = self._listing(len(scope), table, shared, entries)
            if arity < 0:
                shared.append(listing)
            yield scope, listing
        if self.at < len(self.numbers):
            what = f"the end of the file after its {counted(count, 'table')}"
            raise self._unexpected(what, self.at)

    def _scope(self, arity: int, table: int) -> tables.Scope:
        if arity > len(self.domains):
            raise self._error(f"table {table} claims {arity:,} of {len(self.domains):,} variables")
        scope = tuple([self._integer("a variable", table) for _ in range(arity)])
        if fault := tables.scope_fault(scope, len(self.domains)):
            raise self._error(f"table {table} {fault}")
        return scope

    def _listing(self, arity: int, table: int, shared: list[_Listing], entries: int) -> _Listing:
        start = self.at
        default = self._integer("the default cost", table)
        if default == -1 and self.at < len(self.numbers) and math.isnan(self.numbers[self.at]):
            keyword = quoted(next(self.tokens.words_at([self.first + self.at])))
            raise self._error(
                f"the global cost function {keyword} is not supported: write it out as tables"
            )
        if entries > MAX_TABLE_ENTRIES:
            raise self._error(tables.TOO_MANY_ENTRIES)
        tuples = self._integer("the number of tuples", table)
        if tuples < 0:
            return self._reuse(shared, -tuples, arity, table)
        if default < 0:
            raise self._unexpected(_COST, start)
        self.at += tuples * (arity + 1)
        if self.at > self.sound:
            number = (self.sound - start - 2) // (arity + 1) + 1
            what = f"a whole number in tuple {number:,} of {tuples:,} of table {table}"
            raise self._unexpected(what, self.sound)
        return _Listing(start, tuples, arity)

    def _reuse(self, shared: list[_Listing], number: int, arity: int, table: int) -> _Listing:
        reuses = f"table {table} reuses shared table {number}"
        if number > len(shared):
            raise self._error(f"{reuses}, but the file has defined {len(shared)} so far")
        if shared[number - 1].arity != arity:
            raise self._error(f"{reuses}, whose arity is {shared[number - 1].arity}, not {arity}")
        return shared[number - 1]

    def table(self, scope: tables.Scope, listing: _Listing) -> CostTable:
        key = (listing, tuple([self.domains[variable] for variable in scope]))
        if key not in self.built:
            self.built[key] = self._fill(scope, *key)
        return tables.shaped_table(scope, self.domains, self.built[key])

    def _fill(self, scope: tables.Scope, listing: _Listing, shape: tuple[int, ...]) -> Costs:
        costs = np.full(math.prod(shape), self.costs[listing.start])
        start, width = listing.start + 2, listing.arity + 1
        end = start + listing.tuples * width
        rows = self.numbers[start:end].reshape(-1, width)
        wrong = (rows < 0) | (rows >= (*shape, math.inf))
        if wrong.any():
            raise self._wrong_tuple(scope, start, int(wrong.argmax()))
        costs[_flat_indices(rows, shape)] = self.costs[start + listing.arity : end : width]
        return costs

    def _wrong_tuple(self, scope: tables.Scope, start: int, index: int) -> InputError:
        column = index % (len(scope) + 1)
        if column == len(scope):
            return self._unexpected(_COST, start + index)
        what = f"a value of variable {scope[column]} (0 to {self.domains[scope[column]] - 1})"
        return self._unexpected(what, start + index)

    def _integer(self, what: str, table: int) -> int:
        if self.at >= self.sound:
            raise self._unexpected(f"a whole number as {what} of table {table}", self.at)
        self.at += 1
        return int(self.numbers.item(self.at - 1))

    def _error(self, cause: str) -> InputError:
        return self.tokens.error(cause, self.first + self.at - 1)

    def _unexpected(self, what: str, index: int) -> InputError:
        return self.tokens.unexpected(what, self.first + index)


def _flat_indices(rows: NDArray[np.float64], shape: tuple[int, ...]) -> NDArray[np.intp]:
    """Where each row's tuple lies in a flat table. The last column, the cost, counts for nothing."""
    strides, stride = [0.0], 1
    for size in reversed(shape):
        strides.append(stride)
        stride *= size
    return np.asarray(rows.dot(strides[::-1]), dtype=np.intp)


def write_wcsp(network: CostNetwork) -> str:
    """A network of whole costs as .wcsp text. The format holds neither names nor evidence."""
    if network.probabilistic:
        raise InputError("this model holds probabilities, not costs: write it as UAI")
    if not network.integral or any(table.costs.min() < 0 for table in network.tables):
        raise InputError(".wcsp holds only whole costs of 0 or more, and this model has others")
    upper_bound = network.upper_bound
    if upper_bound is None:
        finite = (table.costs[np.isfinite(table.costs)] for table in network.tables)
        upper_bound = 1 + sum(int(costs.max(initial=0)) for costs in finite)
    name = re.sub(r"[^A-Za-z0-9_.-]", "_", network.name) or "network"
    sizes = (len(network.domains), max(network.domains, default=0), len(network.tables))
    lines = [" ".join(map(str, (name, *sizes, upper_bound))), " ".join(map(str, network.domains))]
    for table in network.tables:
        lines += _table_lines(table, upper_bound)
    return "\n".join(lines) + "\n"


def _table_lines(table: CostTable, upper_bound: int) -> Iterator[str]:
    def whole(cost: float) -> int:
        return upper_bound if cost == math.inf else int(cost)

    costs, counts = np.unique(table.costs, return_counts=True)
    default = costs.item(counts.argmax())
    listed = table.costs != default
    tuples = np.argwhere(listed).tolist()
    yield " ".join(map(str, (len(table.scope), *table.scope, whole(default), len(tuples))))
    for values, cost in zip(tuples, table.costs[listed].tolist(), strict=True):
        yield " ".join(map(str, (*values, whole(cost))))

"""The pseudo-code that the player shows beside each search."""

from engine.search.events import CodeLine, Event

_LOOK_UP = CodeLine("  if X's context is cached: return that", (Event.CACHE_HIT,))
_STORE = CodeLine("  cache it under X's context", (Event.CACHE_STORE, Event.CACHE_EVICT))


def depth_first_code(pruning: bool, caching: bool) -> tuple[CodeLine, ...]:
    order = "lowest w + h first" if pruning else "in order"
    lines = (
        CodeLine("solve each root of the pseudo tree", (Event.START, Event.FINISH)),
        CodeLine("solve(X):"),
        _LOOK_UP if caching else None,
        CodeLine(f"  for each value x, {order}:", (Event.EXPAND_OR,)),
        CodeLine("    if w + h = ∞: dead end", (Event.DEAD_END,)),
        CodeLine("    if so far + h ≥ best: prune", (Event.PRUNE,)) if pruning else None,
        CodeLine("    assign X = x", (Event.EXPAND_AND, Event.CACHE_PURGE, Event.NOTE)),
        CodeLine("    v = w + Σ solve(each child of X)", (Event.SOLVE_AND,)),
        CodeLine("    keep any better complete solution", (Event.SOLUTION,)),
        CodeLine("  X's value is the least v", (Event.SOLVE_OR,)),
        _STORE if caching else None,
    )
    return tuple(line for line in lines if line is not None)


BEST_FIRST_CODE = (
    CodeLine("start from the root, valued at h", (Event.START,)),
    CodeLine("until the root is solved:", (Event.PRUNE,)),
    CodeLine("  follow the marks to a tip"),
    CodeLine("  OR tip: add each value, at w + h", (Event.EXPAND_OR,)),
    CodeLine("    if w + h = ∞: dead end", (Event.DEAD_END,)),
    CodeLine("  AND tip: add each child variable", (Event.EXPAND_AND, Event.NOTE)),
    CodeLine("    new context: remember the node", (Event.CACHE_STORE,)),
    CodeLine("    known context: share its node", (Event.CACHE_HIT,)),
    CodeLine("  revise values and marks upwards", (Event.REVISE,)),
    CodeLine("return the marked solution tree", (Event.SOLUTION, Event.FINISH)),
)

"""A first incumbent for the exact searches, from local search."""

from engine.run import Run


def offer_walk(run: Run, flips: int) -> None:
    """Start from the best assignment that GLS+ finds in `flips` flips."""
    if flips:
        from engine.local.incumbent import gls_incumbent

        run.report("Looking for a first incumbent")
        found = gls_incumbent(run.network, flips, run.settings.seed, run.stopped)
        if found is not None and run.offer(found):
            run.statistics["first_incumbent"] = run.network.objective(run.best)

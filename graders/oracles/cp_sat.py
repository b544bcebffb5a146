"""The CP-SAT oracle. OR-Tools is slow to import, so that waits for the first solve."""

from time import monotonic

from instances import CSP

from .answers import Answer, finished


class CpSat:
    """OR-Tools' CP-SAT, on its own linear, all-different and table constraints."""

    def solve(self, csp: CSP, limit: int | None = None, seconds: float = 10.0) -> Answer:
        """Up to `limit` solutions (None for all), or "unknown" once the time is up."""
        from .cp_sat_constraints import post
        from .cp_sat_model import Model

        if not all(csp.domains.values()):  # CP-SAT would call the model invalid
            return Answer("unsat")
        deadline = monotonic() + seconds
        model = Model(csp)
        for constraint in csp.constraints:
            if monotonic() > deadline:
                return Answer("unknown")
            post(model, constraint)
        rows = model.solutions(limit, deadline - monotonic())
        return Answer("unknown") if rows is None else finished(csp, rows)

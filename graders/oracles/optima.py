"""Best possible values, proved by CP-SAT. None means that the time ran out first."""

from instances import CSP, InputError

from . import definitions


def fewest_violations(csp: CSP, seconds: float = 10.0) -> int | None:
    """The least number of constraints that a complete assignment violates."""
    from .cp_sat_constraints import post
    from .cp_sat_model import Model

    if not all(csp.domains.values()):
        raise InputError(f"{csp} has an empty domain, so it has no complete assignment")
    model = Model(csp)
    excused = [model.cp.new_bool_var("") for _ in csp.constraints]
    for constraint, excuse in zip(csp.constraints, excused):
        post(model, constraint, when=[~excuse])
    return model.minimum(sum(excused), seconds)


def minimum_cutset_size(csp: CSP, seconds: float = 10.0) -> int | None:
    """The fewest variables without which the constraint graph is a forest.

    In a forest every edge joins a child to its only parent, and a parent is less deep.
    """
    from .cp_sat_model import Model

    n, place = len(csp.variables), {x: i for i, x in enumerate(csp.variables)}
    model = Model(CSP(dict.fromkeys(range(n), (0, 1))))
    cut, cp = model.variables, model.cp
    depth = [cp.new_int_var(0, n, "") for _ in range(n)]
    parents: list[list[object]] = [[cut[i]] for i in range(n)]
    for i, j in sorted(sorted(place[x] for x in edge) for edge in definitions.edges(csp)):
        for child, parent in ((i, j), (j, i)):
            parents[child].append(is_parent := cp.new_bool_var(""))
            cp.add(depth[parent] < depth[child]).only_enforce_if(is_parent)
        cp.add_bool_or([cut[i], cut[j], parents[i][-1], parents[j][-1]])
    for choices in parents:
        cp.add_at_most_one(choices)
    return model.minimum(sum(cut.values()), seconds)

"""What a problem is: the CSP model, search problems, generators and file readers."""

from .constraints import AllDifferent, Constraint, Formula, Linear, Predicate, Table, relation
from .csp import CSP
from .errors import InputError
from .vocabulary import (
    Arc,
    Assignment,
    Domains,
    Inference,
    Order,
    Select,
    TreeOrder,
    Value,
    Variable,
)

__all__ = [
    "CSP",
    "AllDifferent",
    "Arc",
    "Assignment",
    "Constraint",
    "Domains",
    "Formula",
    "Inference",
    "InputError",
    "Linear",
    "Order",
    "Predicate",
    "Select",
    "Table",
    "TreeOrder",
    "Value",
    "Variable",
    "relation",
]

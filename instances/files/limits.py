"""How much a problem file may ask for. Past a limit it is refused before anything is built."""

from ..errors import InputError

DIGITS = 100
NESTING = 50
TERMS = 1_000_000  # in one constraint
DOMAIN = 100_000
VARIABLES = 500_000
VALUES = 5_000_000  # in all domains together
GRIDS = 10_000


def at_most(amount: int, limit: int, what: str) -> None:
    if amount > limit:
        raise InputError(f"the limit is {limit:,} {what}, and this has {amount:,}")


def whole_number(text: str) -> int:
    """The integer that the text spells."""
    at_most(len(text.lstrip("+-")), DIGITS, "digits in a number")
    try:
        return int(text)
    except ValueError:
        raise InputError(f"{text or 'nothing'} stands where a whole number belongs") from None


def span(low: int, high: int) -> range:
    """From low to high, both included."""
    if low > high:
        raise InputError(f"the range {low}..{high} runs backwards: write {high}..{low}")
    at_most(high - low + 1, DOMAIN, "values in a range")
    return range(low, high + 1)

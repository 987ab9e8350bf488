"""What bad and doubtful input raises."""

from numbers import Integral, Real


class InputError(ValueError):
    """A file, an option or an argument cannot be used. The message names the cause and the fix."""


class InputWarning(UserWarning):
    """The input can be used, but the result may not be what was meant."""


def check_whole(name: str, value: object, least: int, most: int | None = None) -> None:
    """Refuse a `value` that is not a whole number from `least` to `most`."""
    if not isinstance(value, Integral) or int(value) < least or (most and int(value) > most):
        bounds = f"from {least} to {most:,}" if most else f"of at least {least}"
        raise InputError(f"The {name} must be a whole number {bounds}, not {value!r}.")


def check_share(name: str, value: object) -> None:
    """Refuse a `value` that is not a number from 0 to 1."""
    if not isinstance(value, Real) or not 0 <= float(value) <= 1:
        raise InputError(f"The {name} must be a number from 0 to 1, not {value!r}.")

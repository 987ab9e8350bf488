"""What bad and doubtful input raises."""


class InputError(ValueError):
    """A file, an option or an argument cannot be used. The message names the cause and the fix."""


class InputWarning(UserWarning):
    """The input can be used, but the result may not be what was meant."""

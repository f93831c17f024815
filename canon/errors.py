"""The ways in which a question can go unanswered, or be answered with a reservation."""


class InputError(ValueError):
    """The input cannot be used. The message names the cause and the place."""


class TooLarge(InputError):
    """The input passes a limit that the user can raise. The message names it."""


class Undecided(Exception):
    """There is no answer, as when the time ran out. This is never a "no"."""


class Doubt(UserWarning):
    """The input has another ordinary reading, which would change the verdict."""

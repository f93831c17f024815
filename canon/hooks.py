"""The one declared way from a subject up to `canon.api`.

A few methods of results, such as `Witness.apply`, take whatever a user holds, and a result draws
itself in a notebook. That work is done in `canon.api`, which no subject may import. So the
package's face, `canon/__init__.py`, fills in `HOOKS`.
"""

from collections.abc import Callable
from typing import Any


class Hooks:
    convert: Callable[[Any, str], Any]
    """Calls the function of `canon.api.inputs` that is named second, on a user's value."""
    html: Callable[[Any], str | None]
    """How a result looks in a notebook, or None if its `repr` will do."""
    stored_name: Callable[[str], Any]
    """The class that a pickle of any release means by this name."""


HOOKS = Hooks()

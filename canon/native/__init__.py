"""The one door to the C++, which has a folder for each subject that it serves.

`_core.pyi` says what each function does. This package imports nothing else of canon.
"""

import sys

# Started in a checkout, Python finds these sources first. The compiled module is where pip put it.
__path__ += [f"{folder or '.'}/canon/native" for folder in sys.path]

from canon.native._core import *  # noqa: E402, F403

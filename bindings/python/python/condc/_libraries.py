"""Knows other libraries' objects without importing those libraries."""

import sys


def is_a(value: object, module: str, *classes: str) -> bool:
    """A library that is not imported has made no object."""
    library = sys.modules.get(module)
    known = (getattr(library, name, None) for name in classes)
    return any(isinstance(value, it) for it in known if it is not None)

"""The work behind the routes. A worker process loads these, and nothing of FastAPI."""

# In the order of their routes in the OpenAPI document.
from ...abilities import classes, comparing, validity, novelty, building, uses  # noqa: F401, I001
from . import posting, questions, built_sets, listings  # noqa: F401

posting.post_abilities()

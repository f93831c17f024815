"""The work behind the routes. A worker process loads these, and nothing of FastAPI."""

# In the order of their routes in the OpenAPI document.
from . import questions, vectors, uses, listings  # noqa: F401, I001

"""The work behind the routes. A worker process loads these, and nothing of FastAPI."""

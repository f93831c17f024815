"""Pass 4, from a `Context` to `Family`s: each formula gives its vectors."""

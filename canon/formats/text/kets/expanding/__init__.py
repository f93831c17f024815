"""Pass 4, from a `Context` to `Bundle`s: each formula gives its vectors."""

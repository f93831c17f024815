"""Pass 5, from `Family`s to `Group`s: which vectors are one set, and that set as an `Item`."""

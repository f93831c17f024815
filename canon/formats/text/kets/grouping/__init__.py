"""Pass 5, from `Bundle`s to `Group`s: which vectors are one set, and that set as an `Item`."""

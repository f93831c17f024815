"""Pass 6, from `Group`s to an account of the rest: doubts, unread words, and roles."""

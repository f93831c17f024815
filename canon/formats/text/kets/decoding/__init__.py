"""Pass 1, from a text to a `Source`: what a PDF, a comment or a macro did to it is undone."""

"""Pass 1, from a text to a `Source`: what a PDF or a macro did to it is undone."""

"""Pass 3, from `Clause`s to a `Context`: what each formula states, and where it is in force."""

"""Pass 2, from a `Source` to `Clause`s: the formulas are found, and can be parsed to trees."""

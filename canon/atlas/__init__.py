"""Which sizes exist on qubits: theorems, constructions and searches."""

from canon.results import former_names

__getattr__ = former_names("Existence", "ExistenceReport", "Stretch")  # a module in release 1.0.0

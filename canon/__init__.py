"""Unextendible product bases: on qubits as matrices, and on any parties as product vectors.

`__init__.pyi` lists the public names, which later releases keep. Each is imported on first use, so
that a program pays only for what it needs.

Every folder is a subject, and imports only from those below it here:

    reference    is it new: ids, recognition, reports and citations
    enumeration  every class of a size
    existence    one UOM of a size, or one UPB of a system
    classes      comparison, families, catalogs
    paper        the algorithms of Cheng and Chen's paper
    labelling    graphs and certificates
    formats      reading and writing
    uses         merged parties, nonlocality, entangled states, Bell inequalities
    vectors      product vectors of any dimension
    core         features, witnesses, verification
    running      deadlines and workers
    native       the C++
"""

import lazy_loader

__version__ = "1.1.0"

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)

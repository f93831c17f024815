"""Binary files: .npy, .npz, .mat and .xlsx, checked before they are unpacked.

Imports `formats.text`, `formats.meaning`, and what `formats` may.
"""

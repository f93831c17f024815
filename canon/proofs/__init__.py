"""Proofs that a set is a UPB, each as one file that needs nothing of canon."""

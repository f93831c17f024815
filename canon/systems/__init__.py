"""The sizes on parties of any dimension, and building and extending sets there."""

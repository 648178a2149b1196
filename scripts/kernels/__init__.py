"""Fits that bring published splitting and matching functions into Laplace space."""

import os

# Compiling ekore takes many minutes, and would fix its approximate g3 in place.
os.environ["NUMBA_DISABLE_JIT"] = "1"

"""Plain Python twins of the private kernels in `tspmeta._native.swarms`.

Each takes the same draws as its kernel and gives the same cycle, perhaps from another first city.
"""

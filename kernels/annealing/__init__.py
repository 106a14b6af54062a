"""The kernels of the `anneal` method."""

"""Kernels of the scoring backend. They take plans as dense (tasks, periods) arrays."""

"""All jitted code. It knows only arrays, and installs as `frccp_fast.kernels`."""

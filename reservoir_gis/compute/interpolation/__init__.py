"""Every interpolation method, behind the interface in `base`."""

"""The parts of shore-guided interpolation, whose three stages are `prior`, `posterior` and `uncertainty`."""

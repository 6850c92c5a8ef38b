"""Measuring a variogram, fitting a model to it, and testing the fit."""

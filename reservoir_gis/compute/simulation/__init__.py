"""Simulated reservoirs, whose true bed is known."""

"""The parts of fit_live.py."""

"""Downloading INE's tables."""

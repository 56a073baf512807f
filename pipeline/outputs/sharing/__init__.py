"""Copies of the official figures for BI tools, which so never hold the warehouse open."""

"""The demo's synthetic Spain. Only its levels are published figures; every cell and record is generated."""

"""What leaves the warehouse: reports, exports, snapshots and pushes, and their words."""

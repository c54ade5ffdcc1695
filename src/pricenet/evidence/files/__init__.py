"""The data of local projections, from files."""

"""The US Bureau of Economic Analysis."""

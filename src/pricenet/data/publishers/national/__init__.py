"""National tables of flows in money: OECD's, Eurostat's, and users' own in the same shape."""

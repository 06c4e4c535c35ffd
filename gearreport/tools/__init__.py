"""Tools: what a rack, a shaper cutter or a hob is, and what it cuts on a centrode."""

"""What the hobbing studies share: the tool, what it cuts, the limits, and the hob itself."""

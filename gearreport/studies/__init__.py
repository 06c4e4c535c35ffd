"""The models of what users write. A loaded study holds data: no later layer reads a file."""

"""From bytes to data: text, numbers, tables and drawings. Nothing here opens a file."""

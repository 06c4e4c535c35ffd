"""From study files to a rendered tree, a finished site, or a local server."""

"""Reading and validating what users wrote. Every file is read here, and nowhere later."""

"""What all kinds share once solved: requirements, sweeps, published figures, comparisons."""

"""Times whole cdevo processes, beside Alloy, and prints ratios. Run it with `make bench`."""

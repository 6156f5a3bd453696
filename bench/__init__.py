"""Times weyl beside its peers and compares their answers."""

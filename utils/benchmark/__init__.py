"""The benchmark: real compiler bugs, reduced by pma-reduce and by its peers."""

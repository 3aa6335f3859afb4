"""What kernels are made with: compilation and its cache, array types, prefetching and the sort."""

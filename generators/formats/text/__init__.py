"""Between bytes and cells, for every format: decoding, headers and numerals."""

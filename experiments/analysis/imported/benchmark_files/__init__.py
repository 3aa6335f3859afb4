"""The JSON and CSV files of benchmark tools, one module a tool."""
